import type { ZodType } from 'zod';
import type { ReplyOf, RequestOf, RouteName } from '../../src-shared/api/routes';
import type { Session } from '../session/session';

/** A route that takes a request must say how it is validated. */
export type Handler<K extends RouteName> = {
  answer(request: RequestOf<K>, session: Session): ReplyOf<K> | Promise<ReplyOf<K>>;
} & (RequestOf<K> extends undefined ? { request?: never } : { request: ZodType<RequestOf<K>> });

/** The handlers of one of the interfaces that `Routes` extends. */
export type Handlers<Group> = { [K in keyof Group & RouteName]: Handler<K> };

import { InputError } from '../../src-shared/errors';

/** A well-formed request that is turned down: 403 for a path that was not chosen, 409 for a stale revision. */
export class Refusal extends InputError {
  constructor(
    message: string,
    readonly status: 403 | 409,
  ) {
    super(message);
  }
}

import { ApiClient } from '../../src-shared/api/client';

export const api = new ApiClient();

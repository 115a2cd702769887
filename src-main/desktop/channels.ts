/** The only message from the window's process that does not go through the API. */
export const DROP_CHANNEL = 'dropped';

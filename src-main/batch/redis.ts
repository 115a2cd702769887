/* The queue's libraries. They are half of the command line's code, so the build gives them a file of their own. */

export { Queue, QueueEvents, UnrecoverableError, WaitingError, Worker } from 'bullmq';
export { Redis } from 'ioredis';

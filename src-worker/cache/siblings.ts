import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';

/** A cache file's value, and its size in bytes. */
export interface RecentValue {
  file: string;
  value: object;
  size: number;
}

/** Tells the other threads of a pool of values in shared memory, which a message carries without a copy. */
export class SiblingChannel {
  private readonly channel: BroadcastChannel;

  constructor(
    name: string,
    private readonly receive: (recent: RecentValue) => void,
  ) {
    this.channel = new BroadcastChannel(name).unref();
    this.channel.onmessage = ({ data }) => receive(data);
  }

  send(recent: RecentValue): void {
    this.channel.postMessage(recent);
  }

  /** A task does not return to the event loop, so it has to ask for what has arrived. */
  poll(): void {
    for (let next; (next = receiveMessageOnPort(this.channel as unknown as MessagePort));) this.receive(next.message);
  }
}

import { BroadcastChannel, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';

/** What a thread is told when it starts, if others work on the same run. */
export interface Siblings {
  /** Names their channel. */
  siblings?: string;
}

/** A cache file's value. Its typed arrays lie in shared memory, so a message carries them without a copy. */
export interface SharedValue {
  file: string;
  value: object;
  size: number;
}

export class SiblingChannel {
  private readonly channel: BroadcastChannel;

  constructor(
    name: string,
    private readonly receive: (shared: SharedValue) => void,
  ) {
    this.channel = new BroadcastChannel(name).unref();
    this.channel.onmessage = ({ data }) => receive(data);
  }

  /** Undefined for a thread that works alone. */
  static ofThread(receive: (shared: SharedValue) => void): SiblingChannel | undefined {
    const name = (workerData as Siblings | null)?.siblings;
    return name ? new SiblingChannel(name, receive) : undefined;
  }

  send(shared: SharedValue): void {
    this.channel.postMessage(shared);
  }

  /** A task does not return to the event loop, so it has to ask for what has arrived. */
  poll(): void {
    for (let next; (next = receiveMessageOnPort(this.channel as unknown as MessagePort));) this.receive(next.message);
  }
}

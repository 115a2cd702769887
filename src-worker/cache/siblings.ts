import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';

/** A cache file's value, and its size in bytes. */
export interface RecentValue {
  file: string;
  value: object;
  size: number;
}

/** For each thread, a port to every other. A BroadcastChannel would have each load all of Node's HTTP client. */
export function siblingPorts(threads: number): MessagePort[][] {
  const ports = Array.from({ length: threads }, (): MessagePort[] => []);
  ports.forEach((own, k) => {
    for (const other of ports.slice(k + 1)) {
      const { port1, port2 } = new MessageChannel();
      own.push(port1);
      other.push(port2);
    }
  });
  return ports;
}

/** Tells the other threads of a pool of values in shared memory, which a message carries without a copy. */
export class SiblingChannel {
  constructor(
    private readonly ports: MessagePort[],
    private readonly receive: (recent: RecentValue) => void,
  ) {
    for (const port of ports) port.on('message', receive).unref();
  }

  send(recent: RecentValue): void {
    for (const port of this.ports) port.postMessage(recent);
  }

  /** A task does not return to the event loop, so it has to ask for what has arrived. */
  poll(): void {
    for (const port of this.ports) for (let next; (next = receiveMessageOnPort(port));) this.receive(next.message);
  }
}

/** ROS 1 packs values tightly; ROS 2's CDR aligns them, and ends its strings with a zero. */
export type Encoding = 'ros1' | 'cdr';

/** Reads values one after another. Reading past the end throws, so no length in the data is trusted. */
export class Cursor {
  private readonly view: DataView;
  private readonly little: boolean;
  /** CDR aligns from the end of its four-byte preamble. */
  private readonly origin: number;
  private readonly widestAlignment: number;
  private at: number;

  constructor(
    private readonly buffer: Buffer,
    readonly encoding: Encoding = 'ros1',
  ) {
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
    const cdr = encoding === 'cdr';
    this.at = this.origin = cdr ? 4 : 0;
    this.little = !cdr || (buffer[1] & 1) === 1;
    // Kinds from 6 on are the second version of CDR, which aligns to four bytes at most.
    this.widestAlignment = !cdr ? 1 : buffer[1] >= 6 ? 4 : 8;
  }

  private take(length: number, alignment = length): number {
    const step = Math.min(alignment, this.widestAlignment);
    const start = this.origin + Math.ceil((this.at - this.origin) / step) * step;
    if (start + length > this.buffer.length) throw new Error('a message ends before its contents do');
    this.at = start + length;
    return start;
  }

  get done(): boolean {
    return this.at >= this.buffer.length;
  }

  uint8(): number {
    return this.view.getUint8(this.take(1));
  }

  uint32(): number {
    return this.view.getUint32(this.take(4), this.little);
  }

  /** Exact up to 2^53, which no size or offset reaches. */
  uint64(): number {
    return Number(this.view.getBigUint64(this.take(8), this.little));
  }

  float64s(count: number): number[] {
    return Array.from({ length: count }, () => this.view.getFloat64(this.take(8), this.little));
  }

  bytes(): Buffer {
    const start = this.take(this.uint32(), 1);
    return this.buffer.subarray(start, this.at);
  }

  string(): string {
    return this.bytes().toString().replace(/\0$/, '');
  }

  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let left = this.uint32(); left > 0; left--) items.push(readItem());
    return items;
  }
}

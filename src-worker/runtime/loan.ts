/** The thread's buffers that are not lent. */
const spare: Buffer<ArrayBuffer>[] = [];

/** Buffers that are lent for a while and then used again, which spares the collector. */
export class Loan {
  private readonly lent: Buffer<ArrayBuffer>[] = [];

  /** At least `size` bytes from the start of an ArrayBuffer, holding whatever the last borrower left. */
  take(size: number): Buffer<ArrayBuffer> {
    const last = spare.pop();
    const buffer = last && last.length >= size ? last : Buffer.allocUnsafeSlow(Math.ceil(1.25 * size));
    this.lent.push(buffer);
    return buffer;
  }

  /** Nothing that was taken may be used after this. */
  end(): void {
    spare.push(...this.lent.splice(0).reverse());
  }
}

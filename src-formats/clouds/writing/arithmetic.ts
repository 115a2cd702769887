/** The adaptive arithmetic coder of the LAZ specification. A decoder keeps the same models, so no constant is free. */

const MIN_LENGTH = 2 ** 24;
const SYMBOL_BITS = 15;
const BIT_BITS = 13;

/** How often each symbol has come, as the share of the interval below it. */
export class SymbolModel {
  readonly below: Uint32Array;
  private readonly counts: Uint32Array;
  private total = 0;
  private cycle: number;
  private left: number;

  constructor(readonly symbols: number) {
    [this.below, this.counts] = [new Uint32Array(symbols), new Uint32Array(symbols).fill(1)];
    this.cycle = symbols;
    this.update();
    this.left = this.cycle = (symbols + 6) >> 1;
  }

  count(symbol: number): void {
    this.counts[symbol]++;
    if (--this.left === 0) this.update();
  }

  private update(): void {
    const { counts, below, symbols } = this;
    if ((this.total += this.cycle) > 1 << SYMBOL_BITS) {
      this.total = 0;
      for (let k = 0; k < symbols; k++) this.total += counts[k] = (counts[k] + 1) >> 1;
    }
    const scale = Math.floor(2 ** 31 / this.total);
    for (let k = 0, sum = 0; k < symbols; sum += counts[k++]) below[k] = (scale * sum) >>> (31 - SYMBOL_BITS);
    this.left = this.cycle = Math.min((5 * this.cycle) >> 2, (symbols + 6) << 3);
  }
}

class BitModel {
  chanceOfZero = 1 << (BIT_BITS - 1);
  private zeros = 1;
  private total = 2;
  private cycle = 4;
  private left = 4;

  count(bit: number): void {
    if (bit === 0) this.zeros++;
    if (--this.left > 0) return;
    if ((this.total += this.cycle) > 1 << BIT_BITS) {
      [this.total, this.zeros] = [(this.total + 1) >> 1, (this.zeros + 1) >> 1];
      if (this.zeros === this.total) this.total++;
    }
    this.chanceOfZero = (this.zeros * Math.floor(2 ** 31 / this.total)) >>> (31 - BIT_BITS);
    this.left = this.cycle = Math.min((5 * this.cycle) >> 2, 64);
  }
}

export class Encoder {
  private readonly bytes: number[] = [];
  private base = 0;
  private length = 2 ** 32 - 1;

  symbol(model: SymbolModel, symbol: number): void {
    const unit = this.length >>> SYMBOL_BITS;
    const from = model.below[symbol] * unit;
    this.narrow(from, (symbol === model.symbols - 1 ? this.length : model.below[symbol + 1] * unit) - from);
    model.count(symbol);
  }

  bit(model: BitModel, bit: number): void {
    const zero = model.chanceOfZero * (this.length >>> BIT_BITS);
    if (bit === 0) this.narrow(0, zero);
    else this.narrow(zero, this.length - zero);
    model.count(bit);
  }

  /** Without a model. */
  raw(bits: number, value: number): void {
    if (bits > 19) {
      this.raw(16, value & 0xffff);
      this.raw(bits - 16, value >>> 16);
    } else this.narrow(value * (this.length >>> bits), this.length >>> bits);
  }

  /** The zeros at the end are what a decoder reads ahead. */
  finish(): Buffer {
    const isWide = this.length > 2 * MIN_LENGTH;
    if (isWide) this.narrow(MIN_LENGTH, MIN_LENGTH >> 1);
    else this.narrow(MIN_LENGTH >> 1, MIN_LENGTH >> 9);
    return Buffer.concat([Buffer.from(this.bytes), Buffer.alloc(isWide ? 3 : 2)]);
  }

  private narrow(from: number, length: number): void {
    const { bytes } = this;
    if ((this.base += from) >= 2 ** 32) {
      this.base -= 2 ** 32;
      for (let at = bytes.length - 1; (bytes[at] = (bytes[at] + 1) & 255) === 0;) at--;
    }
    for (this.length = length; this.length < MIN_LENGTH; this.length *= 256) {
      bytes.push(this.base >>> 24);
      this.base = (this.base << 8) >>> 0;
    }
  }
}

/** So many of a difference's highest bits have a model. */
const MODELLED_BITS = 8;

/** Codes an integer's difference from its prediction: how many bits that has, then the bits. */
export class IntegerCoder {
  private readonly sizes: SymbolModel[] = [];
  private readonly values: SymbolModel[] = [];
  private readonly smallest = new BitModel();

  constructor(
    private readonly encoder: Encoder,
    private readonly bits: 16 | 32,
  ) {}

  /** Returns the number of bits, from which the next coordinate's context is chosen. */
  write(predicted: number, value: number, context: number): number {
    const { encoder, bits } = this;
    const difference = ((value - predicted) << (32 - bits)) >> (32 - bits);
    const size = 32 - Math.clz32(difference <= 0 ? -difference : difference - 1);
    encoder.symbol((this.sizes[context] ??= new SymbolModel(bits + 1)), size);
    if (size === 0) encoder.bit(this.smallest, difference);
    else if (size < 32) {
      const shifted = difference < 0 ? difference + 2 ** size - 1 : difference - 1;
      const low = Math.max(0, size - MODELLED_BITS);
      encoder.symbol((this.values[size] ??= new SymbolModel(1 << (size - low))), shifted >>> low);
      if (low > 0) encoder.raw(low, shifted & ((1 << low) - 1));
    }
    return size;
  }
}

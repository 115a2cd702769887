/** A back reference of three bytes yields at most 264. */
export const LZF_BEST_RATIO = 88;

/**
 * Undefined unless the input yields exactly `size` bytes. Written here because the LZF packages on npm grow their
 * output as they go, to whatever a damaged block asks for.
 */
export function decompressLzf(input: Uint8Array, size: number): Uint8Array | undefined {
  const output = new Uint8Array(size);
  let from = 0;
  let to = 0;
  while (from < input.length) {
    const control = input[from++];
    if (control < 32) {
      if (from + control >= input.length || to + control >= size) return undefined;
      for (let i = 0; i <= control; i++) output[to++] = input[from++];
    } else {
      const length = 2 + (control >> 5 === 7 ? 7 + input[from++] : control >> 5);
      let earlier = to - ((control & 31) << 8) - input[from++] - 1;
      if (from > input.length || earlier < 0 || to + length > size) return undefined;
      for (let i = 0; i < length; i++) output[to++] = output[earlier++];
    }
  }
  return to === size ? output : undefined;
}

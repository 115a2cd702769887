/** The compiled assembly/index.ts, in Base64. scripts/compile-kernels.js writes binary.js. */
export const KERNELS: string;

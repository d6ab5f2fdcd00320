/** The smallest module: the four letters that begin every one, and the format's version. */
export const compile = () => WebAssembly.instantiate(new TextEncoder().encode('\0asm\x01\0\0\0'));

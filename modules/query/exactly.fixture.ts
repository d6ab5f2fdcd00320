/** Compiles only when the value has exactly this type. */
export declare function exactly<TWanted>(): <T>(
  value: T,
  ...mismatch: (<U>() => U extends T ? 1 : 2) extends <U>() => U extends TWanted ? 1 : 2 ? [] : [never]
) => void;

/** Remembers each answer by its input, or by a key made from it. */
export function memoize<Input, Output>(
  compute: (input: Input) => Output,
  keyOf?: (input: Input) => string,
): (input: Input) => Output {
  const answers = new Map<Input | string, Output>();
  return (input) => {
    const key = keyOf ? keyOf(input) : input;
    let answer = answers.get(key);
    if (answer === undefined) answers.set(key, (answer = compute(input)));
    return answer;
  };
}

/** The function, run on its first call only. */
export function once<Result>(make: () => Result): () => Result {
  let made: { readonly result: Result } | undefined;
  return () => (made ??= { result: make() }).result;
}

/** Remembers each answer by a key: a few types and defaults repeat over thousands of columns. */
export function memoize<Input, Output>(
  keyOf: (input: Input) => string,
  compute: (input: Input) => Output,
): (input: Input) => Output {
  const answers = new Map<string, Output>();
  return (input) => {
    const key = keyOf(input);
    if (!answers.has(key)) answers.set(key, compute(input));
    return answers.get(key) as Output;
  };
}

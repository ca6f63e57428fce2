function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** What no class or type can be called in a TypeScript module. */
export const keywords = wordsOf(`
  abstract any arguments as asserts async await bigint boolean break case catch class const continue debugger
  declare default delete do else enum eval export extends false finally for function if implements import in infer
  instanceof interface intrinsic is keyof let never new null number object package private protected public readonly
  return static string super switch symbol this throw true try type typeof undefined unique unknown var void while
  with yield`);

/** Globals that ordinary code relies on, which an imported class would hide. Names from the DOM are not here. */
export const globals = wordsOf(`
  AggregateError Array ArrayBuffer ArrayLike AsyncGenerator AsyncIterable AsyncIterator Atomics Awaited BigInt
  BigInt64Array BigUint64Array Boolean Buffer Capitalize ConstructorParameters DataView Date Error EvalError Exclude
  Extract Float32Array Float64Array Function Generator Infinity InstanceType Int16Array Int32Array Int8Array Intl
  Iterable Iterator JSON Lowercase Map Math NaN NoInfer NonNullable Number Object Omit Parameters Partial Pick Promise
  PromiseLike PropertyKey Proxy RangeError Readonly ReadonlyArray ReadonlyMap ReadonlySet Record ReferenceError
  Reflect RegExp Required ReturnType Set SharedArrayBuffer String Symbol SyntaxError ThisType TypeError URIError URL
  URLSearchParams Uint16Array Uint32Array Uint8Array Uint8ClampedArray Uncapitalize Uppercase WeakMap WeakRef WeakSet
  __dirname __esModule __filename __proto__ console exports global globalThis module process require`);

/** What every object has, and `then`, which would make `await` take an entity for a promise. */
export const objectMembers = wordsOf(`
  __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ __proto__ constructor hasOwnProperty
  isPrototypeOf propertyIsEnumerable then toJSON toLocaleString toString valueOf`);

// Invisible characters would make two names look alike. The ranges are letters that Node knows but
// TypeScript 5 does not yet, which beyond the basic plane may be any but the ideographs.
const unusable =
  /\P{ID_Continue}|\p{Default_Ignorable_Code_Point}|[\u0897\u1acf-\u1aff]|[\u088f\u0c5c\u0cdc\u1c89\u1c8a\ua7cb-\ua7f1\u{10000}-\u{1ffff}\u{2b73a}-\u{2b73f}\u{2cea2}-\u{10ffff}]/gu;

export function isIdentifier(name: string): boolean {
  if (/^[A-Za-z_$][\w$]*$/.test(name)) return true;
  return /^[\p{ID_Start}_$]/u.test(name) && name.replaceAll("$", "").search(unusable) === -1;
}

/** The text with a space for each character that no identifier can hold. `m²` becomes `m2`. */
export function identifierCharacters(text: string): string {
  return /^[\w ]*$/.test(text) ? text : text.normalize("NFKC").replace(unusable, " ");
}

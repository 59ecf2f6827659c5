/**
 * What a reader returns in place of a value that it cannot accept. The caller knows the file and the key, and builds
 * the message: `In "order", "first" is not a number.`
 */
export class InvalidValue {
  constructor(
    /** The end of a sentence that starts with the value, such as "is not a number". */
    readonly cause: string,
    readonly hint: string,
    /** Set if the mistake is in one key of the value, so that the message names that key and its line. */
    readonly inner?: { readonly key: string; readonly value: unknown },
  ) {}
}

/** The value, or undefined if it is invalid. For callers that leave the reporting to the build. */
export function validOrUndefined<T>(result: T | InvalidValue): T | undefined {
  return result instanceof InvalidValue ? undefined : result;
}

import { LIMITS } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { Composer, Lexer, Parser, type CST, type ErrorCode, type ParsedNode } from 'yaml';

/** Refuses the text at an offset. */
export type Fail = (reason: string, offset: number) => never;

const QUOTE = 'Check the brackets and the commas, and put an expression that holds [ ] or a comma in quotes.';
const ALIGN = 'Start the keys of one level in the same column, and write each as "key: value".';

const REMEDIES: Readonly<Partial<Record<ErrorCode, string>>> = {
  BAD_INDENT: 'Close each [ and {, and start the keys of one level in the same column.',
  BLOCK_AS_IMPLICIT_KEY: ALIGN,
  MULTILINE_IMPLICIT_KEY: ALIGN,
  MISSING_CHAR: 'Close each quote and bracket, and write each key as "key: value", with a space after the colon.',
  TAG_RESOLVE_FAILED: 'Remove the tag: a problem file holds plain data.',
};

/** The YAML tokens of a text. The limits are checked as they come, so a file past one costs little. */
function* tokensOf(text: string, fail: Fail): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    // The lexer sends a control character ahead of each scalar.
    if (lexeme !== '\x1f' && lexeme[0] !== ' ' && ++count > LIMITS.fileTokens) {
      const reason = `the file has more keys, values and signs than the limit of ${LIMITS.fileTokens}.`;
      fail(`${reason} Write a long list of output points as { count }.`, parser.offset);
    }
    yield* parser.next(lexeme);
    if (parser.stack.length > LIMITS.fileDepth + 2) {
      fail(`the file nests deeper than the limit of ${LIMITS.fileDepth}. Check its brackets.`, parser.offset - 1);
    }
  }
  yield* parser.end();
}

function compose(text: string, fail: Fail): ParsedNode | undefined {
  // Duplicate keys are left to the caller: the library's search for them takes quadratic time.
  const composer = new Composer({ schema: 'core', uniqueKeys: false, resolveKnownTags: false, merge: false });
  // The library would collect every error, at a cost for each. The first is enough.
  let first: { reason: string; offset: number } | undefined;
  function onError(source: number | number[] | { offset: number }, code: ErrorCode, message: string): void {
    const offset = typeof source === 'number' ? source : Array.isArray(source) ? source[0] : source.offset;
    first ??= { reason: `this is not valid YAML: ${excerpt(message, 120)}. ${REMEDIES[code] ?? QUOTE}`, offset };
  }
  Object.assign(composer, { onError });
  let root: ParsedNode | undefined;
  function take(documents: Iterable<{ contents: ParsedNode | null; range: number[] }>): void {
    for (const { contents, range } of documents) {
      if (!contents || contents.range[0] === contents.range[1]) continue;
      if (root) fail('a file holds one problem, but a second one starts here. Move it to a file of its own.', range[0]);
      root = contents;
    }
  }
  for (const token of tokensOf(text, fail)) {
    if (token.type === 'error') onError(token, 'UNEXPECTED_TOKEN', token.message);
    else take(composer.next(token));
    if (first) break;
  }
  if (first) fail(first.reason, first.offset);
  take(composer.end());
  return root;
}

/** Under Node, the library prints every token to standard output while one of these is set. No option turns that off. */
const DEBUG_VARIABLES = ['LOG_TOKENS', 'LOG_STREAM'];

/** The tree of a text in YAML or JSON. Nothing, when it holds only comments. */
export function parseYaml(text: string, fail: Fail): ParsedNode | undefined {
  const { env = {} } = (globalThis as { process?: { env?: Record<string, string | undefined> } }).process ?? {};
  const hidden = DEBUG_VARIABLES.filter((name) => env[name]).map((name) => [name, env[name]] as const);
  // Parsing is synchronous, so no other code of this thread sees that they are gone.
  for (const [name] of hidden) Reflect.deleteProperty(env, name);
  try {
    return compose(text, fail);
  } finally {
    for (const [name, value] of hidden) env[name] = value;
  }
}

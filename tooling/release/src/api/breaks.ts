// Compares two snapshots of a package's API, and finds what would break a program written against the older.
import ts from 'typescript';

/** One function, constant or type alias, the heading of a class or interface, or one of its members. */
interface Part {
  readonly text: string;
  readonly optional: boolean;
  /** For a function or method: its text with only the first so many parameters, where the others are optional. */
  readonly shortened: readonly string[];
  /** The optional members of object types that are written out within it, each with the space before it. */
  readonly inner: readonly string[];
}

/** Interfaces whose objects only fracsolve makes. No program implements one, so it may gain members that are required. */
const MADE_BY_FRACSOLVE = ['Plan', 'Solution'];

/** Aliases that take any string, and list some only for an editor to suggest. To a program each is `string`. */
const OPEN_NAMES = /(?<=: )DerivativeName(?=;)/g;

const isOptional = ({ questionToken, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
  Boolean(questionToken ?? dotDotDotToken);

function innerOptionals(node: ts.Node): string[] {
  const found: string[] = [];
  node.forEachChild((child) => {
    if (ts.isTypeLiteralNode(node) && ts.isPropertySignature(child) && child.questionToken)
      found.push(child.getFullText());
    else found.push(...innerOptionals(child));
  });
  return found;
}

/** Whether a part is an old one, but for optional parameters or inner members that it has gained. */
function keeps({ text, shortened, inner }: Part, old: Part): boolean {
  const gained = inner.filter((member) => !old.inner.includes(member));
  return [text, ...shortened].some(
    (each) => gained.reduce((rest, member) => rest.replace(member, ''), each) === old.text,
  );
}

function partOf(node: ts.Node): Part {
  const shortened: string[] = [];
  if (ts.isFunctionLike(node)) {
    const { parameters } = node;
    const { text } = node.getSourceFile();
    for (let count = parameters.length - 1; count >= 0 && isOptional(parameters[count]); count--) {
      shortened.push(
        text.slice(node.getStart(), parameters[count - 1]?.end ?? parameters.pos) +
          text.slice(parameters.end, node.end),
      );
    }
  }
  // To a program, a getter is a property that it cannot write.
  const text = node.getText().replace(/^get (\w+)\(\)/, 'readonly $1');
  return {
    text,
    optional: 'questionToken' in node && Boolean(node.questionToken),
    shortened,
    inner: innerOptionals(node),
  };
}

/** What a function calls its argument, or which members it picks out, is its own affair. Only the type is a promise. */
const withoutPatterns = (code: string): string => code.replace(/(?<=[(,] ?)(\{ [\w, .]+ \}|\w+)(?=\??:)/g, '_');

/** The parts of each declaration in a snapshot, under its module and name. Those of one interface are merged. */
function readSnapshot(snapshot: string): Map<string, Part[]> {
  const declarations = new Map<string, Part[]>();
  const add = (key: string, parts: readonly Part[]): void =>
    void declarations.set(key, [...(declarations.get(key) ?? []), ...parts]);
  const plain = (text: string): Part => ({ text, optional: true, shortened: [], inner: [] });

  function visit(node: ts.Node, keyOf: (name?: string) => string): void {
    if (ts.isModuleDeclaration(node)) node.body?.forEachChild((child) => visit(child, keyOf));
    else if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) {
      const heading = [...(node.typeParameters ?? []), ...(node.heritageClauses ?? [])].map((each) => each.getText());
      // A program cannot write its own class instance, nor a plugin's entry in a table of options.
      const mayGrow = ts.isClassDeclaration(node) || ts.isModuleBlock(node.parent);
      const members = [...node.members].map(partOf).map((part) => ({ ...part, optional: part.optional || mayGrow }));
      add(keyOf(node.name?.text), [...heading.map(plain), ...members]);
    } else add(keyOf(), [{ ...partOf(node), optional: true }]);
  }

  let section = '';
  for (const line of snapshot.split('\n').filter(Boolean)) {
    if (line.startsWith('# ')) section = line.slice(2);
    else if (line.startsWith('export * ')) add(section, [plain(line)]);
    else {
      const [, name, code] = /^(?:([\w.]+)(?: \(not exported\))?: )?(.*)$/.exec(line) as RegExpExecArray;
      const hidden = line.startsWith(`${name} (not exported)`) ? ' (not exported)' : '';
      const { statements } = ts.createSourceFile(
        'line.d.ts',
        withoutPatterns(code).replace(OPEN_NAMES, 'string'),
        ts.ScriptTarget.Latest,
        true,
      );
      for (const node of statements) visit(node, (own) => `${section} ${name ?? own}${hidden}`);
    }
  }
  return declarations;
}

/**
 * The API may only grow: by new names, by optional members and by optional parameters at the end. A type that is not
 * exported may go, once nothing mentions it. Any other change is reported, even if a closer look would allow it.
 */
export function breakingChanges(released: string, present: string): string[] {
  const now = readSnapshot(present);
  return [...readSnapshot(released)].flatMap(([key, oldParts]) => {
    const parts = now.get(key) ?? now.get(key.replace(' (not exported)', ''));
    if (!parts) return key.endsWith('(not exported)') ? [] : [`${key} is gone.`];
    const closed = MADE_BY_FRACSOLVE.some((name) => key.endsWith(` ${name}`));
    const lost = oldParts
      .filter((old) => !parts.some((part) => keeps(part, old)))
      .filter((old) => !(closed && old.text.startsWith('constructor(')));
    const demanded = parts.filter((part) => !closed && !part.optional && !oldParts.some((old) => keeps(part, old)));
    return [
      ...lost.map(({ text }) => `${key} has lost or changed: ${text}`),
      ...demanded.map(({ text }) => `${key} requires a new member: ${text}`),
    ];
  });
}

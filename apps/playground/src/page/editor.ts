import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Annotation, type Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { SourceLocation } from 'fracsolve';
import type { Fault } from '../protocol.js';
import { inputChange } from '../text/input-text.js';
import { parameterSpan } from '../text/parameter-text.js';
import { editorTheme } from './editor-theme.js';

const byPage = Annotation.define<boolean>();

/** Completion knows the whole library, which the page does not need for anything else. So it is loaded on first use. */
const completion = autocompletion({
  override: [async (context) => (await import('../completion/complete.js')).complete(context)],
  activateOnCompletion: ({ type }) => type === 'property',
  icons: false,
});

/** The word or the sign at a place. Columns count characters, and the editor counts UTF-16 units. */
function spanAt(text: Text, { line, column }: SourceLocation): { from: number; to: number } {
  const row = text.line(Math.min(line, text.lines));
  const before = [...row.text].slice(0, column - 1).join('');
  const [word = ''] = /^(?:[\p{L}\p{N}_.]+|.)/u.exec(row.text.slice(before.length)) ?? [];
  const from = row.from + before.length;
  return word ? { from, to: from + word.length } : { from: Math.max(row.from, from - 1), to: from };
}

export class Editor {
  private readonly view: EditorView;

  /** `onEdit` hears of the user's own changes alone. Tab takes a completion that is on offer, and else moves the focus on. */
  constructor(host: HTMLElement, onEdit: () => void, onSolve: () => void) {
    function solve(): boolean {
      onSolve();
      return true;
    }
    this.view = new EditorView({
      // In a shadow root CodeMirror needs no <style> element, which the content security policy forbids.
      parent: host.attachShadow({ mode: 'open' }),
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        yaml(),
        completion,
        editorTheme,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Problem file' }),
        keymap.of([
          { key: 'Mod-Enter', run: solve },
          { key: 'Tab', run: acceptCompletion },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((each) => each.docChanged && !each.annotation(byPage))) onEdit();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings back the text that this replaces. */
  replaceText(insert: string): void {
    const { length } = this.view.state.doc;
    const annotations = [byPage.of(true), isolateHistory.of('full')];
    this.view.dispatch({ changes: { from: 0, to: length, insert }, selection: { anchor: 0 }, annotations });
    this.view.scrollDOM.scrollTop = 0;
  }

  /** False when the text has no such parameter. */
  setParameter(name: string, value: number): boolean {
    const span = parameterSpan(this.text, name);
    const insert = Math.abs(value) >= 1e5 ? value.toExponential().replace('+', '') : String(value);
    if (span) this.view.dispatch({ changes: { ...span, insert }, annotations: byPage.of(true) });
    return span !== undefined;
  }

  /** False when the text has no keys to put the input among. */
  setInput(name: string, keys: Readonly<Record<string, string | number>>): boolean {
    const changes = inputChange(this.text, name, keys);
    if (changes) this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
    return changes !== undefined;
  }

  underline(fault?: Fault): void {
    const { state } = this.view;
    const diagnostics: Diagnostic[] = fault?.location
      ? [{ ...spanAt(state.doc, fault.location), severity: 'error', message: fault.message }]
      : [];
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  goTo(location: SourceLocation): void {
    const { from, to } = spanAt(this.view.state.doc, location);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }
}

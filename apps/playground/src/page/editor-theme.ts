// The editor in the colours of the page.
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colors = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--faint)' },
  { tag: [tags.separator, tags.punctuation, tags.bracket], color: 'var(--faint)' },
  { tag: tags.string, color: 'var(--good)' },
]);

const theme = EditorView.theme({
  '&': { height: '100%', maxHeight: 'inherit', fontSize: 'var(--code-size)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55', overflow: 'auto' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--ink)' },
  '.cm-gutters': { background: 'none', border: 'none', color: 'var(--faint)', paddingLeft: '6px' },
  '.cm-lintRange-error': {
    background: 'var(--bad-ground)',
    textDecoration: 'underline wavy var(--bad)',
    textDecorationSkipInk: 'none',
  },
  '.cm-tooltip': {
    background: 'var(--panel)',
    border: '1px solid var(--line)',
    boxShadow: '0 2px 8px rgb(0 0 0 / 25%)',
    maxWidth: 'min(32em, 90vw)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)', maxHeight: '14em' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '2px 8px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent-ground)', color: 'var(--ink)' },
  '.cm-completionMatchedText': { color: 'var(--accent)', fontWeight: '600', textDecoration: 'none' },
  // Where the meaning of a key has no room beside the list, it would cover the list.
  '.cm-completionInfo-left-narrow, .cm-completionInfo-right-narrow': { display: 'none' },
  '.cm-completionDetail': { color: 'var(--faint)', fontStyle: 'normal' },
});

export const editorTheme = [syntaxHighlighting(colors), theme];

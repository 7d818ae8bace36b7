import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { Annotation, Compartment, EditorState, Transaction, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Language } from '../input';

const IS_SET = Annotation.define<boolean>();

export const READ_ONLY: Extension = EditorState.readOnly.of(true);

/** `onEdit` is called for the user's changes, and not when `text` is set. */
export function editable(onEdit: () => void): Extension {
  return [
    history(),
    indentOnInput(),
    closeBrackets(),
    bracketMatching(),
    EditorView.updateListener.of(({ transactions }) => {
      if (transactions.some((each) => each.docChanged && !each.annotation(IS_SET))) onEdit();
    }),
  ];
}

// Mod-Enter is Run.
const KEYS = [...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap].filter(({ key }) => key !== 'Mod-Enter');

export class Editor {
  readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(parent: HTMLElement, label: string, extensions: Extension) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        syntaxHighlighting(classHighlighter),
        keymap.of(KEYS),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': label }),
        this.language.of([]),
        extensions,
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces only what differs, so that the view stays where it was scrolled to. */
  set text(text: string) {
    const old = this.text;
    if (text === old) return;
    let from = 0;
    while (old[from] === text[from]) from++;
    // One undo brings back what an example replaced, and none leads back to the empty editor.
    const annotations = [IS_SET.of(true), isolateHistory.of('full'), Transaction.addToHistory.of(old !== '')];
    this.view.dispatch({ changes: { from, to: old.length, insert: text.slice(from) }, annotations });
  }

  setLanguage(language: Language): void {
    const support = javascript({ jsx: language !== 'ts', typescript: language !== 'js' });
    this.view.dispatch({ effects: this.language.reconfigure(support) });
  }

  scrollToTop(): void {
    this.view.scrollDOM.scrollTop = 0;
  }

  selectLine(line: number): void {
    const { from, to } = this.view.state.doc.line(Math.min(line, this.view.state.doc.lines));
    this.select(from, to);
  }

  select(anchor: number, head: number): void {
    const { length } = this.view.state.doc;
    const selection = { anchor: Math.min(anchor, length), head: Math.min(head, length) };
    this.view.dispatch({ selection, scrollIntoView: true });
    this.view.focus();
  }
}

import type { Settings } from '../input';
import { byId, docsLink, element, prose } from './dom';
import { controlOf } from './settings-form';

const HELP: Record<keyof Settings, [text: string, docs: string]> = {
  functions: ['Inlines functions, methods, generators and Array methods.', 'marks-and-options'],
  nofn: ['Turns nofn calls and chains into plain loops.', 'nofn'],
  consts: ['Inlines constants and build flags, and drops dead branches.', 'constants-and-cross-file'],
  auto: ['Also inlines small code that has no mark.', 'auto'],
  remove: ['Drops a marked declaration once nothing refers to it.', 'marks-and-options'],
  trustAsConst: [
    'Assumes that nothing writes to an `as const` object, even an exported one.',
    'constants-and-cross-file',
  ],
  plainData: [
    'Assumes that reading a property or converting a value runs no code that matters.',
    'assumptions#plaindata',
  ],
  finalMethods: [
    'Assumes that a marked method is never overridden, and that types are true.',
    'assumptions#finalmethods',
  ],
  define: ['Values for global names, as JSON.', 'constants-and-cross-file'],
  onSkip: ['Whether a kept call fails a real build, warns or passes.', 'marks-and-options'],
  prefix: ['Marks the functions whose name starts with this.', 'marks-and-options'],
  comment: ['Marks the functions that have a block comment with this text.', 'marks-and-options'],
  label: ['Marks the functions whose `return` has this label.', 'marks-and-options'],
  maxSize: ['The growth limit, in syntax nodes.', 'marks-and-options'],
  maxStringLength: ['A longer string is not copied to its uses.', 'constants-and-cross-file'],
};

/** The same words go in the list, in each control's tooltip, and to a screen reader. */
export function showHelp(): void {
  for (const [name, [text, docs]] of Object.entries(HELP)) {
    const control = controlOf(name as keyof Settings);
    control.title = control.closest('label')!.title = text.replaceAll('`', '');
    byId('help-list').append(element('dt', '', docsLink(docs, name)), element('dd', '', ...prose(text)));
  }
}

import { Compiler } from '../compiler/client';
import icon from '../icon.svg';
import { LANGUAGE_NAMES, LANGUAGES, type Input, type Language } from '../input';
import { showCompilation } from './compilation';
import { copyLink } from './copy-link';
import { byId } from './dom';
import { editable, Editor, READ_ONLY } from './editor';
import { EXAMPLES } from './examples';
import { showHelp } from './help';
import { RunButton } from './run';
import { readEntry, readOwnCode, saveDraft, saveLink, saveOwnCode, startEntry } from './saved-input';
import { onSettingsChange, readSettings, showSettings } from './settings-form';
import { sourceMarks } from './source-marks';

const TYPING_PAUSE_MS = 150;

const compiler = new Compiler();
const source = new Editor(byId('source'), 'Source', [editable(onEdit), sourceMarks]);
const output = new Editor(byId('output'), 'Output', READ_ONLY);
const languageMenu = byId<HTMLSelectElement>('language');
const exampleMenu = byId<HTMLSelectElement>('example');
const brokenLinkNotice = byId('broken-link');
const runButton = new RunButton(
  () => compiler.request('prepare', readInput()),
  (side, line) => ({ source, output })[side].selectLine(line),
);

/** Counts changes, so that an answer about an older input is dropped. */
let revision = 0;
let isCompiling = false;
let typingPause: number | undefined;

function readInput(): Input {
  return { source: source.text, language: languageMenu.value as Language, settings: readSettings() };
}

function load(input: Input): void {
  showSettings(input.settings);
  languageMenu.value = input.language;
  source.setLanguage(input.language);
  source.text = input.source;
  for (const editor of [source, output]) editor.scrollToTop();
  onChange();
}

function loadEntry(): void {
  const entry = readEntry();
  const [firstExample] = EXAMPLES.values();
  brokenLinkNotice.hidden = entry !== 'broken';
  load(typeof entry === 'object' ? entry : firstExample);
}

/** A broken link stays in its entry of the history, to be mended. */
function leaveBrokenLink(): void {
  if (!brokenLinkNotice.hidden) startEntry();
  brokenLinkNotice.hidden = true;
}

function pickFromMenu(): void {
  const input = EXAMPLES.get(exampleMenu.value) ?? readOwnCode() ?? readInput();
  if (brokenLinkNotice.hidden) saveLink(readInput());
  startEntry();
  brokenLinkNotice.hidden = true;
  saveDraft(input);
  load(input);
}

function titleOf(text: string): string | undefined {
  return [...EXAMPLES].find(([, example]) => example.source === text)?.[0];
}

function updateMenu(): void {
  const own = readOwnCode();
  const ownOption = byId<HTMLOptionElement>('own-code');
  ownOption.disabled = !own;
  exampleMenu.value = titleOf(source.text) ?? (own?.source === source.text ? ownOption.value : '');
}

function onEdit(): void {
  const input = readInput();
  leaveBrokenLink();
  saveDraft(input);
  if (input.source.trim() && !titleOf(input.source)) saveOwnCode(input);
  onChange();
}

function onChange(): void {
  revision++;
  byId('output').ariaBusy = 'true';
  runButton.reset();
  updateMenu();
  clearTimeout(typingPause);
  typingPause = setTimeout(() => {
    if (brokenLinkNotice.hidden) saveLink(readInput());
    void compileLatest();
  }, TYPING_PAUSE_MS);
}

async function compileLatest(): Promise<void> {
  if (isCompiling) return;
  isCompiling = true;
  const asked = revision;
  const result = await compiler.request('compile', readInput());
  isCompiling = false;
  if (asked !== revision) return compileLatest();
  showCompilation(result, source, output);
  byId('output').ariaBusy = 'false';
}

// An icon in a file would be asked for again at each change of the link.
byId<HTMLLinkElement>('icon').href = icon;
output.setLanguage('js');
exampleMenu.append(...[...EXAMPLES.keys()].map((title) => new Option(title)));
exampleMenu.addEventListener('change', pickFromMenu);
languageMenu.append(...LANGUAGES.map((language) => new Option(LANGUAGE_NAMES[language], language)));
languageMenu.addEventListener('change', () => {
  source.setLanguage(languageMenu.value as Language);
  onEdit();
});
onSettingsChange(onEdit);
showHelp();
byId('copy').addEventListener('click', () => {
  leaveBrokenLink();
  saveLink(readInput());
  void copyLink();
});
addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void runButton.start();
});
addEventListener('popstate', loadEntry);
loadEntry();

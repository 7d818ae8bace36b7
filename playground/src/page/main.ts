import { Compiler } from '../compiler/client';
import icon from '../icon.svg';
import { LANGUAGE_NAMES, LANGUAGES, type Input, type Language } from '../input';
import { compare } from '../runner/compare';
import { showCompilation } from './compilation';
import { copyLink } from './copy-link';
import { byId } from './dom';
import { editable, Editor, READ_ONLY } from './editor';
import { EXAMPLES } from './examples';
import { fromFragment, toFragment } from './link';
import { showComparison, showRunHint, showRunProblem } from './results';
import { onSettingsChange, readSettings, showSettings } from './settings-form';
import { sourceMarks } from './source-marks';

const TYPING_PAUSE_MS = 150;
const RUN_HINT = 'Run executes both versions, compares what they log and times them. Nothing runs until you press it.';

const compiler = new Compiler();
const source = new Editor(byId('source'), 'Source', [editable(onChange), sourceMarks]);
const output = new Editor(byId('output'), 'Output', READ_ONLY);
const languageMenu = byId<HTMLSelectElement>('language');
const exampleMenu = byId<HTMLSelectElement>('example');
const runButton = byId<HTMLButtonElement>('run');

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

function loadFromLink(): void {
  const linked = fromFragment(location.hash);
  const isBroken = !linked && location.hash !== '';
  const [firstExample] = EXAMPLES.values();
  load(linked ?? firstExample);
  byId('broken-link').hidden = !isBroken;
}

function saveToLink(): void {
  history.replaceState(null, '', toFragment(readInput()));
}

function onChange(): void {
  revision++;
  byId('broken-link').hidden = true;
  byId('output').ariaBusy = 'true';
  showRunHint(RUN_HINT);
  clearTimeout(typingPause);
  typingPause = setTimeout(() => {
    const { text } = source;
    exampleMenu.value = [...EXAMPLES].find(([, example]) => example.source === text)?.[0] ?? '';
    saveToLink();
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

async function run(): Promise<void> {
  const asked = revision;
  runButton.disabled = true;
  showRunHint('Running…');
  byId('run-panel').scrollIntoView({ block: 'nearest' });
  const { value: programs, problem } = await compiler.request('prepare', readInput());
  const comparison = programs && (await compare(programs));
  runButton.disabled = false;
  if (asked !== revision) return;
  if (comparison) showComparison(comparison);
  else showRunProblem(problem!.message);
}

// An icon in a file would be asked for again at each change of the link.
byId<HTMLLinkElement>('icon').href = icon;
output.setLanguage('js');
exampleMenu.append(...[...EXAMPLES.keys()].map((title) => new Option(title)));
exampleMenu.addEventListener('change', () => load(EXAMPLES.get(exampleMenu.value)!));
languageMenu.append(...LANGUAGES.map((language) => new Option(LANGUAGE_NAMES[language], language)));
languageMenu.addEventListener('change', () => {
  source.setLanguage(languageMenu.value as Language);
  onChange();
});
onSettingsChange(onChange);
runButton.addEventListener('click', () => void run());
byId('copy').addEventListener('click', () => {
  saveToLink();
  void copyLink();
});
addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  runButton.click();
});
addEventListener('hashchange', loadFromLink);
loadFromLink();

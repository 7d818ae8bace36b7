import type * as t from '@babel/types';
import { Flag, hasFlag } from '../ast/annotations';
import { COPIED_FROM } from '../ast/written';
import type { Circumstance, Code, ErrorCode, NoteCode, Skip, SkipCode, WarningCode } from './catalogue';
import { MarkClaims } from './mark-claims';
import { Messages, userError } from './message';
import type { HotCall, InliningDecision, InliningMark, InliningMetadata, InliningWarning, OnSkip } from './types';

/** What a decision is about. */
export interface Subject {
  /** The reporting plugin. Core leaves it out, and `Report.corePlugin` is used. */
  plugin?: string;
  name: string;
  node: t.Node;
}

/** A warning may also be about a comment. */
type Located = Omit<Subject, 'node'> & { node: t.Node | t.Comment };

/** Skips that only warn if `hasKeptUse` is set, since the call or constant that was kept may have caused them. */
const KNOCK_ON_SKIPS = new Set<string | undefined>(['GENERATOR', 'NOT_CONSTANT', 'NO_ROOM']);

const MAX_ERRORS_SHOWN = 10;

/** Collects one file's decisions, and at the end warns or fails as they ask. */
export class Report {
  /** The file has changed in a way that no decision shows. */
  isRewritten = false;
  /** A call or constant may have been left as it is because inlining it could change what a bundler includes. */
  hasKeptUse = false;
  /** The plugin under whose name core's own warnings and notes are listed. */
  corePlugin = '';
  hotCalls: HotCall[] | undefined;
  readonly claims = new MarkClaims();
  private readonly guardedKeys = new Set<string>();
  private readonly decisions = new Map<string, { decision: InliningDecision; severity: OnSkip }>();
  /** The places of the sites that are reported as left. */
  private readonly explained = new Set<string>();
  private readonly marks: InliningMark[] = [];
  private readonly remarks: InliningWarning[] = [];
  private readonly notes = new Map<string, InliningWarning>();
  private readonly tolerated = new Set<SkipCode>();
  private readonly messages: Messages;
  private readonly isDependency: boolean;

  constructor(
    filename: string | undefined,
    code: string | undefined,
    readonly takesNotes = false,
  ) {
    this.messages = new Messages(filename, code);
    this.isDependency = /(^|[\\/])node_modules[\\/]/.test(filename ?? '');
  }

  /** In this file, these skips warn at most. */
  tolerate(codes: SkipCode[]): void {
    for (const code of codes) this.tolerated.add(code);
  }

  marked(subject: Subject): void {
    this.marks.push(this.locate(subject));
  }

  inlined(subject: Subject): void {
    const key = keyOf(subject);
    if (!this.decisions.has(key))
      this.decisions.set(key, { decision: { ...this.locate(subject), status: 'inlined' }, severity: 'ignore' });
  }

  /** Whether there is a message on why this site, or another copy of it, is left. */
  explains(node: t.Node): boolean {
    return this.explained.has(placeOf(node));
  }

  /** Whether any site is listed under this name, as inlined or as skipped. */
  hasDecided(name: string): boolean {
    return [...this.decisions.values()].some(({ decision }) => decision.name === name);
  }

  /** Records that some inlined copy of this call still has its guard. */
  guarded(subject: Subject): void {
    this.guardedKeys.add(keyOf(subject));
  }

  note(code: NoteCode, subject: Subject, detail?: string): void {
    if (!this.takesNotes) return;
    const message = this.write(code, subject, detail);
    if (code === 'INSTANCE_MADE') this.explained.add(placeOf(subject.node));
    this.notes.set(keyOf(subject) + originOf(subject.node), { ...this.locate(subject), code, message });
  }

  /** Called for every skip, also for those of `auto`, which are not listed. */
  declined({ code }: Pick<Skip, 'code'>): undefined {
    this.hasKeptUse ||= code === 'USE_NEEDED' || code === 'GUARDED_MODULE';
  }

  /** `usual` is what the mark asks for. The option `onSkip` overrides it. */
  skipped(subject: Subject, { code, detail, atMost, circumstance }: Skip, usual: OnSkip, onSkip?: OnSkip): void {
    this.declined({ code });
    const message = this.write(code, subject, detail, [circumstance]);
    this.explained.add(placeOf(subject.node));
    const asked = onSkip ?? (this.isDependency ? 'ignore' : usual);
    const severity = asked === 'ignore' ? asked : (atMost ?? (this.tolerated.has(code) ? 'warn' : asked));
    this.decisions.set(keyOf(subject), {
      decision: { ...this.locate(subject), status: 'skipped', code, message },
      severity,
    });
  }

  /** Lists a skip that neither warns nor fails, as under `@flatten`. A mark's skip of the same call takes priority. */
  skippedOptional(subject: Subject, { code, detail, ofCopy, circumstance }: Skip): void {
    this.declined({ code });
    this.explained.add(placeOf(subject.node));
    if (this.decisions.get(keyOf(subject))?.decision.status === 'skipped') return;
    const key = keyOf(subject) + originOf(subject.node) + (ofCopy ? ' copy' : '');
    const message = this.write(code, subject, detail, [circumstance, 'optional']);
    const decision: InliningDecision = { ...this.locate(subject), status: 'skipped', code, message, optional: true };
    this.decisions.set(key, { decision, severity: 'ignore' });
  }

  warn(code: WarningCode, subject: Located, detail?: string): void {
    if (!this.isDependency)
      this.remarks.push({
        ...this.locate(subject),
        code,
        message: this.write(code, subject, detail),
      });
  }

  /** An error that no option turns off. */
  error(code: ErrorCode, name: string, node: t.Node | undefined, detail?: string): Error {
    return userError(this.messages.write(code, name, detail, node?.loc));
  }

  /** Writes the metadata, prints the warnings and throws the errors. `atMost` caps the severity of every skip. */
  publish(
    metadata: Partial<InliningMetadata>,
    atMost: OnSkip,
    warn = (message: string): void => console.warn(`${message}\n`),
  ): void {
    this.claims.warnOfUnclaimed();
    for (const key of this.guardedKeys) {
      const { decision } = this.decisions.get(key) ?? {};
      if (decision?.status === 'inlined') decision.guarded = true;
    }
    const entries = [...this.decisions.values()].sort((a, b) => inSourceOrder(a.decision, b.decision));
    for (const entry of this.hasKeptUse ? entries : [])
      if (entry.severity === 'error' && KNOCK_ON_SKIPS.has(entry.decision.code)) entry.severity = 'warn';
    metadata.inlining = [...(metadata.inlining ?? []), ...entries.map(({ decision }) => decision)];
    metadata.inliningMarks = [...(metadata.inliningMarks ?? []), ...this.marks.sort(inSourceOrder)];
    metadata.inliningWarnings = [...(metadata.inliningWarnings ?? []), ...this.remarks];
    if (this.isRewritten) metadata.inliningRewritten = true;
    if (this.hotCalls) metadata.inliningHotCalls = this.hotCalls;
    if (this.takesNotes)
      metadata.inliningNotes = [...(metadata.inliningNotes ?? []), ...[...this.notes.values()].sort(inSourceOrder)];
    if (atMost === 'ignore') return;
    const messagesFor = (...wanted: OnSkip[]): string[] =>
      entries.filter(({ severity }) => wanted.includes(severity)).map(({ decision }) => decision.message!);
    const warnings = atMost === 'warn' ? messagesFor('warn', 'error') : messagesFor('warn');
    for (const message of [...this.remarks.map((remark) => remark.message), ...warnings]) warn(message);
    const errors = atMost === 'error' ? messagesFor('error') : [];
    const more = errors.length > MAX_ERRORS_SHOWN ? [`And ${errors.length - MAX_ERRORS_SHOWN} more.`] : [];
    if (errors.length > 0) throw userError([...errors.slice(0, MAX_ERRORS_SHOWN), ...more].join('\n\n'));
  }

  private write(
    code: Code,
    { name, node }: Located,
    detail: string | undefined,
    known: (Circumstance | undefined)[] = [],
  ): string {
    const site = isComment(node) ? undefined : node;
    const assumed: (Circumstance | false)[] = site
      ? [
          hasFlag(site, Flag.FinalMethods) && 'finalMethods',
          hasFlag(site, Flag.PlainReads) && hasFlag(site, Flag.PlainConversions) && 'plainData',
        ]
      : [];
    const circumstances = [...assumed, ...known].filter((each): each is Circumstance => !!each);
    // Only `explain` shows the place of an optional skip.
    if (known.includes('optional') && !this.takesNotes)
      return this.messages.write(code, name, detail, undefined, { circumstances });
    return this.messages.write(code, name, detail, node.loc, {
      copiedFrom: site && COPIED_FROM.of(site),
      circumstances,
    });
  }

  private locate({ plugin = this.corePlugin, name, node }: Located): InliningMark {
    return { plugin, name, line: node.loc?.start.line ?? 0, column: node.loc?.start.column ?? 0 };
  }
}

/** The key of a report entry. All copies of a call share one entry, which is a skip if any copy was skipped. */
function keyOf({ plugin, name, node }: Subject): string {
  return `${rangeOf(node.loc)} ${plugin} ${name}`;
}

function placeOf(node: t.Node): string {
  return rangeOf(node.loc) + originOf(node);
}

/** Tells apart the nodes that are copied from another file, which all have the position of one call. */
function originOf(node: t.Node): string {
  const origin = COPIED_FROM.of(node);
  return origin ? ` ${origin.filename} ${rangeOf(origin)}` : '';
}

function rangeOf(loc: t.Node['loc']): string {
  return `${loc?.start.line}:${loc?.start.column}-${loc?.end.line}:${loc?.end.column}`;
}

function isComment(node: t.Node | t.Comment): node is t.Comment {
  return node.type.startsWith('Comment');
}

function inSourceOrder(a: InliningMark, b: InliningMark): number {
  return a.line - b.line || a.column - b.column;
}

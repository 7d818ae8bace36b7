import type { CrossFile, Engine } from '@inline/core';
import type { Auto } from './auto';
import type { Giver } from './handover/giver';
import type { Taker } from './handover/taker';
import type { ImportedFunctions } from './imports/imported';
import type { Marks } from './marks';
import type { Settings } from './options';
import type { InliningPolicy } from './policy';
import type { HotSites } from './profiled/hot-sites';

/** What this plugin's kinds of site share in one file. */
export interface FileContext {
  engine: Engine;
  settings: Settings;
  marks: Marks;
  policy: InliningPolicy;
  auto: Auto | undefined;
  crossFile: CrossFile | undefined;
  imported: ImportedFunctions | undefined;
  /** Set if a profile names this file. */
  hot: HotSites | undefined;
  giver: Giver | undefined;
  taker: Taker | undefined;
}

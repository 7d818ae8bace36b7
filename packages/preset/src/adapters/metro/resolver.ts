import { existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { isInNodeModules, packageFileOf, readPackage } from '@inline/core/sources';
import { EXTERNAL } from '../host';
import type { Target } from './channel';

type Resolve = (context: Context, specifier: string, platform: string | null) => { type: string; filePath?: string };

interface Context {
  resolveRequest: Resolve;
  customResolverOptions?: { environment?: string };
}

/** The part of the `resolver` in Metro's config that we use. */
export interface ResolverConfig {
  resolveRequest?: Resolve | null;
  resolverMainFields?: string[];
  assetExts?: string[];
}

const keyOf = ({ platform, environment = 'client' }: Target): string => `${platform} ${environment}`;

/** Asks Metro's own resolver, with the context that it last had for the same bundle. */
export class MetroResolver {
  private readonly contexts = new Map<string, Context>();

  constructor(
    private readonly config: ResolverConfig,
    private readonly root: string,
  ) {}

  /** Goes in Metro's config, and records each `context`, which also carries Expo's aliases. */
  readonly resolveRequest: Resolve = (context, specifier, platform) => {
    this.contexts.set(keyOf({ platform, environment: context.customResolverOptions?.environment }), context);
    return (this.config.resolveRequest ?? context.resolveRequest)(context, specifier, platform);
  };

  resolve(specifier: string, from: string, target: Target): string | undefined {
    try {
      const base = this.contexts.get(keyOf(target)) ?? this.contextForEntry();
      const context = { ...base, originModulePath: from, isESMImport: true, dependency: undefined };
      const { type, filePath } = (this.config.resolveRequest ?? base.resolveRequest)(
        context,
        specifier,
        target.platform,
      );
      return type === 'sourceFile' ? filePath : EXTERNAL + specifier;
    } catch {
      // Ignore the failure. Metro reports it when it resolves that import itself.
      return undefined;
    }
  }

  /** The entry file is compiled before anything has been resolved. This imitates Metro's context, reading the disk. */
  private contextForEntry(): Context {
    const metro = require.resolve('metro/package.json', { paths: [this.root] });
    const { resolve } = require(require.resolve('metro-resolver', { paths: [metro] })) as { resolve: Resolve };
    const fileSystemLookup = (name: string): { exists: boolean; type?: string; realPath?: string } => {
      const file = path.resolve(this.root, name);
      return existsSync(file)
        ? { exists: true, type: statSync(file).isDirectory() ? 'd' : 'f', realPath: realpathSync.native(file) }
        : { exists: false };
    };
    const getPackageForModule = (module: string): object | null => {
      const file = packageFileOf(module);
      // A missing package under node_modules must not get the package.json of the project that contains that folder.
      if (!file || isInNodeModules(path.relative(path.dirname(file), module))) return null;
      const rootPath = path.dirname(file);
      return { packageJson: readPackage(file), rootPath, packageRelativePath: path.relative(rootPath, module) };
    };
    const context = {
      ...this.config,
      resolveRequest: resolve,
      mainFields: this.config.resolverMainFields,
      assetExts: new Set(this.config.assetExts),
      preferNativePlatform: true,
      allowHaste: false,
      dev: false,
      customResolverOptions: {},
      fileSystemLookup,
      doesFileExist: (file: string) => fileSystemLookup(file).type === 'f',
      getPackage: (file: string) => (existsSync(file) ? readPackage(file) : null),
      getPackageForModule,
      redirectModulePath: (file: string) => file,
      resolveAsset: () => undefined,
      unstable_logWarning: () => {},
    };
    return context;
  }
}

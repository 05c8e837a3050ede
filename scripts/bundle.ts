import { build } from 'esbuild';
import { licenceNotices } from './notices.ts';

/**
 * One readable script that needs only Node. It is CommonJS, which Node starts sooner than an ES module, so the source
 * cannot use `await` at the top level.
 */
export async function bundle(root: string, entry: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    banner: {
      js: `#!/usr/bin/env node\n'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
    define: { 'import.meta.url': 'importMetaUrl' },
    // piscina's optional native add-on, for thread priorities that we do not set.
    external: ['@napi-rs/nice'],
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  return outputFiles[0].text + licenceNotices(root, Object.keys(metafile.inputs));
}

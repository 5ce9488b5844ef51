import { Command, Option } from 'commander';
import { withDataDir } from '../flags.js';
import type { ImportFlags } from '../import-folder.js';

export default withDataDir(new Command('import'))
  .description('Upload a BIDS folder to a running server; run it again to add what is new')
  .argument('<dir>', 'the folder that holds the sub-* folders')
  .option(
    '--study <name>',
    "a study's name or id; a new name makes a study (default: the folder's name)",
  )
  .addOption(
    new Option('--url <url>', 'the server (default: this machine, on RAYLEIGH_PORT or 8080)').env(
      'RAYLEIGH_URL',
    ),
  )
  .addOption(
    new Option(
      '--token <token>',
      "your token (default, with no --url: the administrator's, from the data folder)",
    ).env('RAYLEIGH_TOKEN'),
  )
  .action(async (folder: string, flags: ImportFlags) => {
    const { importFolder } = await import('../import-folder.js');
    if (!(await importFolder(folder, flags))) process.exitCode = 1;
  });

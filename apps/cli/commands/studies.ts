import { Command } from 'commander';
import { InputError } from '#libs/core/errors.js';
import type { SettingFlags } from '#libs/service/settings.js';
import { requireActive } from '#libs/store/administration/people.js';
import { withDataDir } from '../flags.js';
import { change, isId, userNamed, withInstallation } from '../installation.js';
import { printRows } from '../table.js';

const studies = new Command('studies').description('List every study, or give one a new owner');

withDataDir(studies.command('list'))
  .description('List the studies, with those of their owners who are not revoked')
  .option('--json', 'print JSON')
  .action((flags: SettingFlags & { json?: boolean }) =>
    withInstallation(flags, async ({ db }) => {
      const where = { role: 'owner', user: { revokedAt: null } } as const;
      const found = await db.study.findMany({
        include: { members: { where, include: { user: true } } },
        orderBy: { id: 'asc' },
      });
      const rows = found.map(({ members, ...study }) => ({
        ...study,
        owners: members.map(({ user }) => user.name).join(', '),
      }));
      printRows(rows, flags.json);
    }),
  );

withDataDir(studies.command('add-owner <study-id> <user>'))
  .description('Make a user an owner of a study, for when its owners have left')
  .action((studyId: string, nameOrId: string, flags: SettingFlags) =>
    change(flags, 'studies add-owner', async (tx) => {
      const study = isId(studyId) && (await tx.study.findUnique({ where: { id: studyId } }));
      if (!study) {
        const detail = 'There is no such study. Give an id from `rayleigh studies list`.';
        throw new InputError('unknown-study', detail);
      }
      const user = await userNamed(tx, nameOrId);
      requireActive(user);
      const member = { studyId, userId: user.id };
      await tx.member.upsert({
        where: { studyId_userId: member },
        create: { ...member, role: 'owner' },
        update: { role: 'owner' },
      });
      return { studyId, targetId: user.id, say: `${user.name} is an owner of ${study.name}.` };
    }),
  );

export default studies;

import { Controller, Get, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Store } from '#libs/store/store.js';
import { Administrator, InStudy } from '../access/access.js';
import { idOf, pageQuerySchema, pageSchema, toPage, type Page } from '../http/paging.js';
import { Route } from '../http/route.js';
import { idSchema, personSchema, timeSchema } from '../http/schemas.js';

const studyQuerySchema = pageQuerySchema.extend({
  user: idSchema.optional(),
  target: idSchema.optional(),
});
const querySchema = studyQuerySchema.extend({ study: idSchema.optional() });
type AuditQuery = z.output<typeof querySchema>;

const entrySchema = z
  .object({
    id: idSchema,
    createdAt: timeSchema,
    user: personSchema.nullable().describe('Null for the command line'),
    tokenId: idSchema.nullable(),
    studyId: idSchema.nullable(),
    action: z.string().describe('A method and route, or a command'),
    targetId: idSchema.nullable().describe('What was created, or else what was acted on'),
    status: z.int().nullable().describe('Of the HTTP reply'),
    detail: z.string().nullable(),
  })
  .meta({ id: 'AuditEntry' });
type EntryView = z.infer<typeof entrySchema>;

@Controller('v1')
export class AuditController {
  constructor(private readonly store: Store) {}

  @Get('audit')
  @Administrator()
  @Route('List the audit log, latest first', pageSchema(entrySchema))
  async list(
    @Query({ schema: querySchema }) { limit, cursor, user, study, target }: AuditQuery,
  ): Promise<Page<EntryView>> {
    const { db } = this.store;
    const rows = await db.auditEntry.findMany({
      where: { userId: user, studyId: study, targetId: target, id: { lt: cursor } },
      orderBy: { id: 'desc' },
      take: limit + 1,
    });
    const users = await db.user.findMany({
      where: { id: { in: [...new Set(rows.flatMap(({ userId }) => userId ?? []))] } },
      select: { id: true, name: true },
    });
    return toPage(rows, limit, idOf, ({ userId, at, ...entry }) => ({
      ...entry,
      createdAt: at.toISOString(),
      user: users.find(({ id }) => id === userId) ?? null,
    }));
  }

  @Get('studies/:id/audit')
  @InStudy('studies', 'owner')
  @Route("List a study's audit log, latest first", pageSchema(entrySchema))
  listOfStudy(
    @Param('id') studyId: string,
    @Query({ schema: studyQuerySchema }) query: AuditQuery,
  ): Promise<Page<EntryView>> {
    return this.list({ ...query, study: studyId });
  }
}

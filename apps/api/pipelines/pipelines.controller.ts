import { Body, Controller, Get, Post } from '@nestjs/common';
import { z } from 'zod';
import { presets } from '#libs/pipeline/presets.js';
import { pipelineSchema } from '#libs/pipeline/schema.js';
import { Jobs } from '#libs/queue/jobs.js';
import { Store } from '#libs/store/store.js';
import { AnyUser } from '../access/access.js';
import { Who, type Caller } from '../access/caller.js';
import { datasetIdsSchema } from '../analyses/analyses.schemas.js';
import { planAnalysis } from '../analyses/plan.js';
import { SubmissionsService } from '../analyses/submissions.service.js';
import { pageSchema, type Page } from '../http/paging.js';
import { Route } from '../http/route.js';

const presetSchema = z
  .object({
    id: z.string(),
    title: z.string(),
    description: z.string(),
    paper: z.string().nullable(),
    pipeline: z.record(z.string(), z.unknown()).describe('As one would submit it'),
  })
  .meta({ id: 'Preset' });

const validateSchema = z.strictObject({
  pipeline: pipelineSchema,
  datasetIds: datasetIdsSchema.optional().describe('Also check it against these'),
});

const validSchema = z.object({
  pipeline: pipelineSchema,
  memory: z.number().nullable().describe('With datasets: the estimated peak in bytes'),
});

@Controller('v1')
export class PipelinesController {
  constructor(
    private readonly submissions: SubmissionsService,
    private readonly store: Store,
    private readonly jobs: Jobs,
  ) {}

  @Get('presets')
  @AnyUser()
  @Route('List ready pipelines', pageSchema(presetSchema))
  presets(): Page<(typeof presets)[number]> {
    return { items: [...presets], next: null };
  }

  @Post('pipelines/validate')
  @AnyUser()
  @Route("Fill in a pipeline's defaults without running it; a wrong one is a 400", validSchema)
  async validate(
    @Who() caller: Caller,
    @Body({ schema: validateSchema }) { pipeline, datasetIds }: z.output<typeof validateSchema>,
  ): Promise<z.infer<typeof validSchema>> {
    if (!datasetIds) return { pipeline, memory: null };
    const datasets = await this.submissions.datasetsFor(caller, datasetIds, 'viewer');
    const plan = await planAnalysis(this.store.db, datasets, pipeline);
    await this.jobs.requireMemory(plan.memory);
    return { pipeline: plan.pipeline, memory: plan.memory };
  }
}

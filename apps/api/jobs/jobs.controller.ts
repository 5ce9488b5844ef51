import type { Readable } from 'node:stream';
import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Jobs } from '#libs/queue/jobs.js';
import { InStudy } from '../access/access.js';
import { Route } from '../http/route.js';
import { JobStates } from './job-states.js';
import {
  jobSchema,
  jobState,
  publicKind,
  waitQuerySchema,
  type JobView,
  type WaitQuery,
} from './job.schemas.js';
import { ProgressRoute } from './watcher.js';

@Controller('v1/jobs/:id')
export class JobsController {
  constructor(
    private readonly jobs: Jobs,
    private readonly states: JobStates,
  ) {}

  @Get()
  @InStudy('jobs', 'viewer')
  @Route('Get the status of any long work but a batch, by the id that its 202 gave', jobSchema)
  async get(
    @Param('id') id: string,
    @Query({ schema: waitQuerySchema }) { wait }: WaitQuery,
  ): Promise<JobView> {
    const job = await this.states.get(id, wait);
    return { ...jobState(job), kind: publicKind(job) };
  }

  @Get('progress')
  @InStudy('jobs', 'viewer')
  @ProgressRoute('a job')
  progress(@Param('id') id: string, @Res({ passthrough: true }) reply: FastifyReply): Readable {
    return this.states.events(reply, id);
  }

  @Post('cancel')
  @InStudy('jobs', 'analyst')
  @Route('Cancel a job, unless it has ended', jobSchema)
  async cancel(@Param('id') id: string): Promise<JobView> {
    await this.jobs.cancel([id]);
    return this.get(id, { wait: 0 });
  }
}

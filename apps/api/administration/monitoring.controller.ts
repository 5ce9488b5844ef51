import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Header } from '@nestjs/common';
import { ApiProduces } from '@nestjs/swagger';
import { prometheusContentType } from 'prom-client';
import { z } from 'zod';
import { JobQueue } from '#libs/queue/job-queue.js';
import { Store } from '#libs/store/store.js';
import { AnyUser, Open } from '../access/access.js';
import { Problem } from '../http/problem.js';
import { Route } from '../http/route.js';
import { Metrics } from './metrics.js';

const PATIENCE_MS = 3000;

const readySchema = z.object({ status: z.literal('ready') });

@Controller()
export class MonitoringController {
  /** The route is open, so callers share a check instead of each starting one. */
  private checking?: Promise<string[]>;
  private markerBlob?: string;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly metrics: Metrics,
  ) {}

  @Get('ready')
  @Open()
  @Route('Answer 200 while the database, queue and blob store answer, and else 503', readySchema)
  async ready(): Promise<z.infer<typeof readySchema>> {
    this.checking ??= this.silentParts().finally(() => (this.checking = undefined));
    const silent = await this.checking;
    if (silent.length === 0) return { status: 'ready' };
    throw new Problem(503, 'unavailable', `Not answering: ${silent.join(', ')}.`);
  }

  @Get('metrics')
  @AnyUser()
  @Route("Get metrics in Prometheus's text format", undefined, 200)
  @ApiProduces('text/plain')
  @Header('content-type', prometheusContentType)
  scrape(): Promise<string> {
    return this.metrics.render();
  }

  private async silentParts(): Promise<string[]> {
    const database = this.store.db.installation.findFirstOrThrow().then(({ markerBlob }) => {
      return (this.markerBlob = markerBlob);
    });
    const marker = this.markerBlob ? Promise.resolve(this.markerBlob) : database;
    const checks = {
      'the database': database.then(() => true),
      'the queue': this.queue.size().then(() => true),
      'the blob store': marker.then((blob) => this.store.hasBlob(blob)),
    };
    const late = sleep(PATIENCE_MS, false, { ref: false });
    const answered = await Promise.all(
      Object.values(checks).map((check) => Promise.race([check.catch(() => false), late])),
    );
    return Object.keys(checks).filter((_, index) => !answered[index]);
  }
}

import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import {
  DocumentBuilder,
  SwaggerModule,
  type OpenAPIObject,
  type OperationObject,
  type SchemaObject,
} from '@nestjs/swagger';
import { stringify } from 'yaml';
import { z } from 'zod';
import type { Services } from '#libs/queue/services.js';
import { software } from '#libs/service/software.js';
import { AppModule } from './app.module.js';
import { problemSchema } from './http/problem.js';

/** The text of openapi.yaml. Nest only previews the modules, so nothing is connected or started. */
export async function describeApi(): Promise<string> {
  const app = await NestFactory.create(AppModule.using({} as Services), new FastifyAdapter(), {
    preview: true,
    logger: false,
    abortOnError: false,
  });
  const outline = new DocumentBuilder()
    .setTitle('Rayleigh')
    .setVersion(software.version)
    .setDescription(
      'Source separation of multichannel recordings. `x-access` says who may call each route: ' +
        'anyone, any user, an administrator, or a member of the study with at least that role.',
    )
    .addBearerAuth({ type: 'http', bearerFormat: undefined })
    .build();
  const document = SwaggerModule.createDocument(app, outline, {
    standardSchemaConverter: (schema, { schemaType }) => convert(schema as z.ZodType, schemaType),
  });
  addConventions(document);
  return stringify(JSON.parse(JSON.stringify(document)), { lineWidth: 0 });
}

/**
 * From the route and never from the code's own names, since generated clients are named after
 * these: `GET /v1/studies/{id}/datasets` is `getStudiesByIdDatasets`, under `datasets`.
 */
function namesOf(method: string, path: string): Pick<OperationObject, 'operationId' | 'tags'> {
  const words = path.replace(/^\/v1/, '').replaceAll('{', 'by/').match(/\w+/g) ?? [];
  const resource = /^\/v1\/studies\/{id}\/(\w+)/.exec(path)?.[1] ?? words[0];
  return {
    operationId: method + words.map((word) => word[0].toUpperCase() + word.slice(1)).join(''),
    tags: resource ? [resource] : [],
  };
}

/**
 * A named schema differs going in and coming out wherever it has defaults, so the form that goes in
 * is named `NameInput`.
 */
function convert(
  source: z.ZodType,
  io: 'input' | 'output',
): { schema: unknown; components: Record<string, unknown> } {
  const json = z.toJSONSchema(source, { io, target: 'openapi-3.0', override: tidy });
  const suffix = io === 'input' ? 'Input' : '';
  const renamed = JSON.stringify(json).replace(
    /"#\/definitions\/([^"]+)"/g,
    `"#/definitions/$1${suffix}"`,
  );
  const { definitions = {}, ...schema } = JSON.parse(renamed) as { definitions?: object };
  const components = Object.entries(definitions).map(([name, value]) => [name + suffix, value]);
  return { schema, components: Object.fromEntries(components) };
}

/** Drops what zod says of every integer, id and time, which would fill half the document. */
function tidy({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.format) delete jsonSchema.pattern;
}

function addConventions(document: OpenAPIObject): void {
  const { schema, components } = convert(problemSchema, 'output');
  const failure = {
    description: 'A refusal or a fault',
    content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
  };
  document.components = {
    ...document.components,
    schemas: {
      ...document.components?.schemas,
      Problem: (components.Problem ?? schema) as SchemaObject,
    },
    responses: { Problem: failure },
    parameters: {
      IdempotencyKey: {
        name: 'Idempotency-Key',
        in: 'header',
        description:
          'Repeating a request with the same key gives the first reply and creates nothing',
        schema: { type: 'string' },
      },
    },
  };
  for (const [address, path] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(path) as [string, OperationObject][]) {
      Object.assign(operation, namesOf(method, address));
      operation.responses.default = { $ref: '#/components/responses/Problem' };
    }
    if (path.post?.responses[201] ?? path.post?.responses[202]) {
      path.post?.parameters?.push({ $ref: '#/components/parameters/IdempotencyKey' });
    }
  }
}

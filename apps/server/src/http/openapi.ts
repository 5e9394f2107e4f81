import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { ProblemReply } from '#api/http';
import { FEATURES } from '../features.js';

export function serveOpenApi(app: INestApplication): void {
  const base = new DocumentBuilder()
    .setTitle('Farthing')
    .setDescription(
      'A ledger and clearing house for very small payments. Amounts and rates are decimal ' +
        'strings of up to six places, and errors are RFC 9457 problems with a stable `code`.',
    )
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'key' })
    .build();
  const document = () => {
    const built = SwaggerModule.createDocument(app, base, {
      extraModels: [ProblemReply],
      operationIdFactory: (_, method) => method,
    });
    const PublicEventType = { type: 'string', enum: FEATURES.publicEventTypes };
    return {
      ...built,
      components: {
        ...built.components,
        schemas: { ...built.components?.schemas, PublicEventType },
      },
    };
  };
  SwaggerModule.setup('docs', app, document, {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Farthing API',
    // The page would otherwise send the document's address to an outside validator.
    swaggerOptions: { validatorUrl: null },
  });
}

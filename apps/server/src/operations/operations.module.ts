import { Module } from '@nestjs/common';
import { Consumers } from './consumers.js';
import { Metrics } from './metrics.js';
import { ProbesController } from './probes.controller.js';
import { ProjectionsController } from './projections.controller.js';

@Module({ controllers: [ProbesController, ProjectionsController], providers: [Consumers, Metrics] })
export class OperationsModule {}

import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { Faults, PublicUrl } from '#api/http';
import { Outbound } from '#api/outbound';
import { Clock, EventCatalog, Identity, JunkCounter, Ledger, Log, Transfers } from '#kernel/ledger';
import { Alerts, Background, ReadModels } from '#kernel/projections';
import { AuditedStore } from '#reporting/audit';
import { KeyRing } from '#stores/keys';
import { Vault } from '#stores/vault';
import { CATALOG, FEATURE_MODULES } from './features.js';
import { Runtime } from './runtime.js';

@Module({})
class KernelModule {}

@Module({})
class AppModule {}

/** Every feature on one runtime. `extras` are modules that only a server needs. */
export function appModule(runtime: Runtime, ...extras: Type[]): DynamicModule {
  const providers = [
    { provide: Runtime, useValue: runtime },
    { provide: Ledger, useValue: runtime.ledger },
    { provide: Transfers, useValue: runtime.transfers },
    { provide: Log, useValue: runtime.history.log },
    { provide: AuditedStore, useValue: runtime.history.audited },
    { provide: EventCatalog, useValue: CATALOG },
    { provide: Identity, useValue: runtime.identity },
    { provide: KeyRing, useValue: runtime.ring },
    { provide: Vault, useValue: runtime.vault },
    { provide: ReadModels, useValue: runtime.readModels },
    { provide: Background, useValue: runtime.background },
    { provide: Outbound, useValue: runtime.outbound },
    { provide: Faults, useValue: runtime.faults },
    { provide: Alerts, useValue: runtime.alerts },
    { provide: Clock, useValue: runtime.clock },
    { provide: JunkCounter, useValue: runtime.junk },
    { provide: PublicUrl, useValue: runtime.publicUrl },
  ];
  const kernel = { module: KernelModule, global: true, providers, exports: providers };
  return {
    module: AppModule,
    imports: [CqrsModule.forRoot(), kernel, ...FEATURE_MODULES, ...extras],
  };
}

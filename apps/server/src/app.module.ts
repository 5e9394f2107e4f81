import { type DynamicModule, Module, type Type, type ValueProvider } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { Features } from '#api/feature';
import { Faults, PublicUrl } from '#api/http';
import { Outbound } from '#api/outbound';
import {
  Clock,
  EventCatalog,
  Identity,
  InvalidCredentials,
  Ledger,
  Log,
  Transfers,
} from '#kernel/ledger';
import { Alerts, ReadModels, Sweeper } from '#kernel/projections';
import { AuditedStore } from '#reporting/audit';
import { KeyRing } from '#stores/keys';
import { Vault } from '#stores/vault';
import { CATALOG, FEATURES } from './features.js';
import { Runtime } from './runtime.js';

@Module({})
class AppModule {}

/** The parts of the kernel that features can ask for. */
export function kernelProviders(runtime: Runtime): ValueProvider[] {
  return [
    { provide: Features, useValue: FEATURES },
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
    { provide: Sweeper, useValue: runtime.sweeper },
    { provide: Outbound, useValue: runtime.outbound },
    { provide: Faults, useValue: runtime.faults },
    { provide: Alerts, useValue: runtime.alerts },
    { provide: Clock, useValue: runtime.clock },
    { provide: InvalidCredentials, useValue: runtime.invalidCredentials },
    { provide: PublicUrl, useValue: runtime.publicUrl },
  ];
}

/** Every feature on one runtime. `extras` are modules that only a server needs. */
export function appModule(runtime: Runtime, ...extras: Type[]): DynamicModule {
  const providers = [...kernelProviders(runtime), ...FEATURES.providers];
  return {
    module: AppModule,
    global: true,
    imports: [CqrsModule.forRoot(), ...extras],
    controllers: [...FEATURES.controllers],
    providers,
    exports: [Runtime],
  };
}

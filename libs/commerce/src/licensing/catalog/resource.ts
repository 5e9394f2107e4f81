import { eventType, type NewEvent, type Problem, problem, type StreamView } from '#kernel/ledger';
import type { Bounds, Range } from '../range.js';
import { catalogSlice } from './catalog.js';

export const MAX_RESOURCES_IN_A_RUN = 300;
export const MAX_DEPTH = 32;

/** A component, or anything else whose use is licensed or metered. */
export interface Resource {
  readonly id: string;
  readonly owner: string;
  readonly currency: string;
  /** Acquired with it. */
  readonly uses: readonly string[];
  /** Acquired beneath it only when a running application asks. */
  readonly mayUse: readonly string[];
  readonly accepts: readonly (Bounds & { readonly resource: string })[];
  readonly charge?: Range;
  readonly granteeCharges: readonly (Range & { readonly grantee: string })[];
  readonly licenseOnly: boolean;
  /** The vault entry that a successful run is shown. */
  readonly secret?: string;
  /** A vendor's grant defined it at this offline site. Its balance is the agency's to settle. */
  readonly granted?: boolean;
}

export const ResourceDefined = eventType<Resource & { erases?: readonly string[] }>(
  'ResourceDefined',
);

const resourceKey = (id: string): string => `resource:${id}`;

export const resourcesSlice = catalogSlice('resources', (event) =>
  ResourceDefined.is(event) ? [resourceKey(event.data.id)] : [],
);

export function resourceOf(catalog: StreamView, id: string): Resource | undefined {
  const event = catalog.recall(resourceKey(id));
  if (!ResourceDefined.is(event)) return undefined;
  const { erases, ...resource } = event.data;
  return resource;
}

/** A granted resource's owner is a member of the agency, and not the site's member of that name. */
export const isOwnedBy = (resource: Resource | undefined, member: string): boolean =>
  resource?.owner === member && !resource.granted;

/** Another owner's gets this too. */
export const resourceNotFound = problem('resource_not_found', 404, 'There is no such resource.');
export const resourceExists = problem(
  'resource_exists',
  409,
  'A resource has this id already.',
  'id',
);
export const graphTooLarge = problem(
  'graph_too_large',
  422,
  `A run may reach ${MAX_RESOURCES_IN_A_RUN} resources, ${MAX_DEPTH} levels deep, with a bounded number of paths, payers and limits.`,
);
const currencyFixed = problem('currency_fixed', 409, 'A resource keeps its currency.', 'currency');

export const unknownResource = (field: string, id: string): Problem =>
  problem('unknown_resource', 422, `${field} names ${id}, which is no resource here.`, field);

/** Defines a resource, or defines it anew. A new definition without a secret keeps the old one. */
export function defineResource(
  catalog: StreamView,
  wanted: Resource,
): NewEvent<Resource> | Problem {
  const earlier = resourceOf(catalog, wanted.id);
  if (earlier && (earlier.owner !== wanted.owner || earlier.granted !== wanted.granted))
    return resourceExists;
  if (earlier && earlier.currency !== wanted.currency) return currencyFixed;
  const secret = wanted.secret ?? earlier?.secret;
  const erases =
    earlier?.secret === undefined || earlier.secret === secret ? undefined : [earlier.secret];
  return (
    usesProblem(catalog, wanted) ??
    graphProblem(catalog, wanted) ??
    ResourceDefined({ ...wanted, secret, erases })
  );
}

const cycleThrough = (id: string): Problem =>
  problem('resource_cycle', 422, `The resource would use itself, through ${id}.`, 'uses');

function usesProblem(catalog: StreamView, wanted: Resource): Problem | undefined {
  // No early return, so that the loop looks all of them up in one round.
  const problems = (['uses', 'mayUse'] as const).flatMap((list) =>
    wanted[list].flatMap((id, index) => {
      if (id === wanted.id) return cycleThrough(id);
      const [field, used] = [`${list}[${index}]`, resourceOf(catalog, id)];
      if (!used) return unknownResource(field, id);
      return used.currency === wanted.currency
        ? []
        : problem(
            'currency_mismatch',
            422,
            `${field} is in ${used.currency}, not ${wanted.currency}.`,
            field,
          );
    }),
  );
  return problems[0];
}

/** Walks down level by level. The rest of the graph has no cycle, so any new one leads back here. */
function graphProblem(catalog: StreamView, wanted: Resource): Problem | undefined {
  const seen = new Set([wanted.id]);
  for (let depth = 1, level = [wanted]; level.length > 0; depth++) {
    const closing = level.find(({ uses }) => uses.includes(wanted.id));
    if (closing) return cycleThrough(closing.id);
    const next = new Set(level.flatMap(({ uses }) => uses).filter((id) => !seen.has(id)));
    for (const id of next) seen.add(id);
    if (depth > MAX_DEPTH || seen.size > MAX_RESOURCES_IN_A_RUN) return graphTooLarge;
    level = [...next].flatMap((id) => resourceOf(catalog, id) ?? []);
  }
  return undefined;
}

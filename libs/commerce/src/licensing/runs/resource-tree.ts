import { type Instant, type Problem, problem, type StreamView } from '#kernel/ledger';
import { barId, isBarred } from '../catalog/bar.js';
import { ANYONE } from '../catalog/grantee.js';
import {
  graphTooLarge,
  MAX_DEPTH,
  type Resource,
  resourceNotFound,
  resourceOf,
} from '../catalog/resource.js';
import { type License, licensesBetween, wasEverLicensed } from '../licenses/license.js';
import type { Bounds, Range } from '../range.js';

/** A license depends on the path, so a resource is looked at once for each path to it. */
const MAX_PATHS = 5000;

/** A resource at the end of one path, and what the catalog says of it there. */
export interface ResourceUse {
  readonly resource: Resource;
  /** Its parent, or at the root the account. */
  readonly grantee: string;
  /** Those in force for a grantee on this path, in the order in which to try them. */
  readonly licenses: readonly License[];
  readonly charge?: Range;
  /** It has no charge, no secret and no licensee: it is only a frame around what it uses. */
  readonly free: boolean;
  readonly barred: boolean;
  /** What its parent accepts from it. */
  readonly accepted?: Bounds;
  readonly uses: readonly ResourceUse[];
}

export interface Wanted {
  readonly resource: string;
  /** The resources of the run beneath which it is acquired, nearest first. */
  readonly ancestors: readonly string[];
  readonly account: string;
  readonly groups: readonly string[];
  readonly home: string;
}

// Otherwise a home could hang any resource, its own too, beneath another member's, which would pay for it.
const notDeclared = problem(
  'undeclared_use',
  422,
  "resource is not in its parent's uses or mayUse.",
  'resource',
);

/** Reads the graph beneath a resource from the catalog. */
export function resourceTree(
  catalog: StreamView,
  wanted: Wanted,
  now: Instant,
): ResourceUse | Problem {
  const { ancestors, account, groups, home } = wanted;
  const bounds = { paths: 0, passed: false };

  function use(
    resource: Resource,
    parent: Resource | undefined,
    lineage: readonly string[],
    depth: number,
  ): ResourceUse {
    const { id, charge, granteeCharges, licenseOnly, secret } = resource;
    const [grantee = account] = lineage;
    const licensed = wasEverLicensed(catalog, id);
    const licenses = (licensed ? lineage : [])
      .flatMap((holder) => licensesBetween(catalog, id, holder, now))
      .filter(({ status }) => status === 'active');
    const special = lineage.flatMap((holder) =>
      granteeCharges.filter((each) => each.grantee === holder),
    );
    bounds.passed ||= ++bounds.paths > MAX_PATHS || depth > MAX_DEPTH;
    return {
      resource,
      grantee,
      // A license for any number costs nobody a seat.
      licenses: licenses.toSorted(
        (a, b) => Number(a.seats !== undefined) - Number(b.seats !== undefined),
      ),
      charge: special[0] ?? charge,
      free: !licensed && !licenseOnly && secret === undefined && granteeCharges.length === 0,
      barred: isBarred(catalog, barId(id, grantee, home)),
      accepted: parent?.accepts.find((each) => each.resource === id),
      uses: resource.uses.flatMap((child) => {
        // One that seems missing has only not been looked up yet, and the loop will come again.
        const used = bounds.passed ? undefined : resourceOf(catalog, child);
        return used ? use(used, resource, [id, ...lineage], depth + 1) : [];
      }),
    };
  }

  const root = resourceOf(catalog, wanted.resource);
  const parent = ancestors[0] === undefined ? undefined : resourceOf(catalog, ancestors[0]);
  if (!root) return { ...resourceNotFound, field: 'resource' };
  if (parent && !parent.uses.includes(root.id) && !parent.mayUse.includes(root.id))
    return notDeclared;
  const tree = use(root, parent, [...ancestors, account, ...groups, ANYONE], ancestors.length + 1);
  return bounds.passed ? graphTooLarge : tree;
}

/** Parents come before their children. */
export const everyUse = (use: ResourceUse): ResourceUse[] => [use, ...use.uses.flatMap(everyUse)];

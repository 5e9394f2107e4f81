import {
  type ChargeFacts,
  commitmentTo,
  type Disclosure,
  leafOf,
  ROLES,
  type StatementFacts,
  statementLeaf,
} from './leaves.js';
import { rootAlong } from './merkle.js';
import { isSignedBy, type Seal, sealHash, type SealKey } from './seal.js';

/** Facts, and the way from their leaf to a root. */
export interface Inclusion<Facts extends object> extends Disclosure<Facts> {
  readonly index: number;
  readonly path: readonly string[];
}

/** One member's statements of a settlement, and perhaps one of its charges in that period. */
export interface Proof {
  readonly seal: Seal;
  readonly charge?: Inclusion<ChargeFacts> & { readonly leaf: readonly string[] };
  readonly statements: readonly Inclusion<StatementFacts>[];
}

export type ProofFault =
  'malformed' | 'unknown_key' | 'bad_signature' | 'charge_not_sealed' | 'statement_not_sealed';

/** Only what has been verified is in it. */
export interface Proven {
  readonly valid: true;
  readonly installation: string;
  readonly settlement: number;
  readonly closedAt: string;
  readonly sealHash: string;
  readonly charge?: ChargeFacts;
  readonly statements: readonly StatementFacts[];
}

export type ProofVerdict = Proven | { readonly valid: false; readonly reason: ProofFault };

/** Checks a proof against keys that the caller trusts, and calls nobody. */
export function verifyProof(proof: Proof, keys: readonly SealKey[]): ProofVerdict {
  const byId = new Map(keys.map((key) => [key.id, key]));
  let reason: ProofFault | undefined;
  try {
    reason = faultIn(proof, byId.get(proof.seal.keyId));
  } catch {
    // A proof comes from a file or another party, and can have any shape.
    reason = 'malformed';
  }
  if (reason) return { valid: false, reason };

  const { seal, charge, statements } = proof;
  return {
    valid: true,
    installation: seal.installation,
    settlement: seal.settlement,
    closedAt: seal.closedAt,
    sealHash: sealHash(seal),
    charge: charge?.facts,
    statements: statements.map(({ facts }) => facts),
  };
}

function faultIn({ seal, charge, statements }: Proof, key?: SealKey): ProofFault | undefined {
  if (!key) return 'unknown_key';
  if (!isSignedBy(seal, key)) return 'bad_signature';
  if (charge) {
    charge.leaf.forEach(bytesOf);
    const opens = charge.leaf[1 + ROLES.indexOf(charge.facts.role)] === commitmentTo(charge);
    if (!opens || !leadsTo(seal.root, seal.events, leafOf(charge.leaf), charge))
      return 'charge_not_sealed';
  }
  const sealed = statements.every((statement) =>
    leadsTo(seal.statementsRoot, seal.statements, statementLeaf(statement), statement),
  );
  return sealed ? undefined : 'statement_not_sealed';
}

function leadsTo(root: string, size: number, leaf: Buffer, way: Inclusion<object>): boolean {
  return rootAlong(leaf, way.index, size, way.path.map(bytesOf))?.toString('hex') === root;
}

/** Node would drop what is not hex in silence. */
function bytesOf(digest: string): Buffer {
  if (!/^[0-9a-f]{64}$/.test(digest)) throw new RangeError('Not a SHA-256 digest');
  return Buffer.from(digest, 'hex');
}

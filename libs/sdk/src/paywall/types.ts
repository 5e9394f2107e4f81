/** A decimal of up to six places, such as `"0.10"`. Never a number. */
export type Decimal = string;

/**
 * How far a request shows the customer's own wish to pay. `any`: a program sent it. `first`: a person
 * asked for the page, which may buy it once. `none`: another site may have caused it.
 */
export type Consent = 'any' | 'first' | 'none';

/** Who asks, as far as the request shows. */
export interface Visit {
  token?: string;
  /** The `PAYMENT-SIGNATURE` header of x402. */
  payment?: string;
  address?: string;
  /** The address that the visitor asked for, to which a login comes back. */
  url: string;
  consent?: Consent;
  /** The customer agreed to this retail price at most, at this time if it was on a page. */
  confirmed?: { retail: Decimal; at?: string };
  /** Only check the customer, as for `HEAD`. */
  free?: boolean;
}

export interface Customer {
  user: string;
  home: string;
  serviceClass: string;
  preferences: object;
}

interface Listing {
  /** The x402 network, and the member who is paid. */
  network: string;
  payTo: string;
  currency: string;
  wholesale: Decimal;
}

export interface Grant extends Listing {
  granted: true;
  /** The delivery, which is a hold. Absent where the visit was `free`. */
  id?: string;
  retail: Decimal;
  customer: Customer;
}

export interface Denial extends Listing {
  granted: false;
  /** The code of a problem. */
  reason: string;
  detail: string;
  /** Where the customer is known. */
  retail?: Decimal;
  loginUrl: string;
  /** Where the document is, if this copy has expired. */
  redirectUrl?: string;
}

export type Outcome =
  | { result: 'complete' | 'failed' }
  | { result: 'abandoned'; sentBytes: number; totalBytes?: number };

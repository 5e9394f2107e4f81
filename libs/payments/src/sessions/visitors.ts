import { Injectable } from '@nestjs/common';
import { PublicUrl } from '#api/http';
import { Customers } from '#payments/accounts';
import type { Member } from '#payments/members';
import { Profiles } from './profiles.js';

export const LOGIN_PATH = '/login';

/** Adds the way back to a login URL, and keeps the rest of its query. */
export function withReturnUrl(loginUrl: string, returnUrl: string | undefined): string {
  const url = new URL(loginUrl);
  if (returnUrl !== undefined) url.searchParams.set('returnUrl', returnUrl);
  return url.href;
}

/** What a seller is told of a visitor: who it is, or where it should log in. */
@Injectable()
export class Visitors {
  constructor(
    private readonly customers: Customers,
    private readonly profiles: Profiles,
    private readonly publicUrl: PublicUrl,
  ) {}

  async describe(visit: {
    customer: string;
    seller: string;
    session: string;
    hasProfile: boolean;
  }): Promise<{ user: string; preferences: object }> {
    const preferences = visit.hasProfile
      ? await this.profiles.preferencesOf(visit.session)
      : undefined;
    return {
      user: this.customers.pseudonymOf(visit.customer, visit.seller),
      preferences: preferences ?? {},
    };
  }

  /** The home's own login where it is known and can be used, and otherwise the operator's. */
  loginUrl(home: Member | undefined, returnUrl: string | undefined): string {
    const own = home?.suspended ? undefined : home?.loginUrl;
    return withReturnUrl(own ?? this.publicUrl.of(LOGIN_PATH), returnUrl);
  }
}

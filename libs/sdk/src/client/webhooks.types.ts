export interface FeedEvent {
  /** It is the `webhook-id` of the event's deliveries too, and works as a cursor. */
  id: string;
  type: string;
  timestamp: string;
  data: Record<string, unknown>;
}

export interface FeedPage {
  items: FeedEvent[];
  /** Keep it, and poll from it. It never lapses. */
  cursor: string;
  /** The same, but only where there are more already. */
  next?: string;
}

export interface Terms {
  url: string;
  /** Where absent, every type. */
  types?: string[];
  description?: string;
}

export interface Span {
  from: string;
  to: string;
}

export interface Endpoint extends Partial<Terms> {
  id: string;
  registeredAt: string;
  status: 'active' | 'paused';
  pauseReason?: 'requested' | 'gone' | 'failing';
  pending: number;
  acceptedAt?: string;
  restsUntil?: string;
  graceEndsAt?: string;
  replay?: Span;
}

export interface Attempt {
  time: string;
  status?: number;
  error?: 'timeout' | 'failed' | 'forbidden' | 'unavailable';
}

export interface Delivery {
  event: string;
  type: string;
  status: 'pending' | 'delivered' | 'failed';
  attempts: Attempt[];
  nextAttemptAt?: string;
}

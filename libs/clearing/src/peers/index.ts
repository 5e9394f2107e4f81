export * from './peers.module.js';
export { PeerRedeliveryBooked, PeerRefundBooked, PeerSaleBooked } from './trade/booking.js';

// A purchase with a card, a delivery that fails, a free redelivery, and a transfer to a new card.
//
//   npm start                  # in another shell
//   node examples/cards.js     # or: node examples/cards.js URL, with FARTHING_OPERATOR_KEY set
import { FarthingClient, SoftwareCard, Terminal } from 'farthing/client';
import { admit, operator, url } from './ledger.js';

const [kiosk] = await admit('kiosk', ['home']);
const [atlas, seller] = await admit('atlas', ['seller']);
await operator.getTariff('USD').catch((error) => {
  if (error.code !== 'tariff_not_found') throw error;
  return operator.setTariff('USD', { sellerFee: '0.03', homeFee: '0.01', valueClasses: {} });
});

const oldCard = new SoftwareCard(await kiosk.issueCard({ value: '5', currency: 'USD' }));
const newCard = new SoftwareCard(await kiosk.issueCard({ value: '1', currency: 'USD' }));
const terminal = new Terminal(new FarthingClient({ url }));

// The holder signs a bill, and the seller presents it.
let session = await terminal.insert(oldCard);
console.log(`The old card holds ${session.balance}.`);
const item = { price: '0.80', resource: '/charts/north-sound.pdf' };
const { retail } = await atlas.charge({
  ...item,
  currency: 'USD',
  bill: session.signCharge({ seller, ...item }),
});
console.log(`It pays ${retail} for ${item.resource}.`);

// The line drops, so neither the chart nor the charge's id reaches the holder.
await terminal.pull();
console.log('The delivery fails, and the card is pulled.');

// The card itself is the receipt. This seller redelivers up to three times within a day.
async function redeliver(holder) {
  const conditions = { maxCount: 3, maxSeconds: 86_400 };
  const [{ charge }] = await atlas.listRights({
    bill: holder.signRights({ seller }),
    ...conditions,
  });
  const bill = holder.signRedelivery({ seller, charge });
  const { resource, count } = await atlas.redeliver({ bill, charge, ...conditions });
  console.log(`Redelivery ${count} of ${resource} is free.`);
}
session = await terminal.insert(oldCard);
await redeliver(session);

// The balance and the right move to the new card, through the same slot.
const source = terminal.pullKeepingSession();
session = await terminal.insert(newCard);
const { balance } = await terminal.collect([source]);
console.log(`After the transfer, the new card holds ${balance}.`);
await redeliver(session);
await terminal.finish();

console.log(`The old card is ${(await kiosk.getCard(oldCard.id)).status}.`);

import { setTimeout as sleep } from 'node:timers/promises';
import { KeyRing } from '#stores/keys';
import { memoryStores } from '../stores/index.js';
import { Caller } from './caller.js';
import { LATEST_LANDING_MS } from './connection.js';
import { Node, OPERATOR_KEY } from './node.js';

/** One ledger: its stores, and a node in each of the applications given. */
export class House {
  stores = memoryStores();
  ring = KeyRing.parse(KeyRing.generate());
  members = [];
  #world;

  static async start(world, id, applications) {
    const house = new House(world, id, applications);
    world.houses.push(house);
    // They start at once, and so race to found the ledger.
    await Promise.all(house.nodes.map((node) => node.start()));
    return house;
  }

  constructor(world, id, applications) {
    this.#world = world;
    this.id = id;
    this.nodes = applications.map((each, at) => new Node(world, this, `${id}-${at + 1}`, each));
    this.operator = this.as('operator', OPERATOR_KEY);
    this.anyone = this.as('anyone');
    this.url = world.internet.host(id, (request) => this.anyNode().request(request));
  }

  as(id, key) {
    return new Caller(this.#world, this, id, key);
  }

  async admit(id, ...roles) {
    const { apiKey } = await this.operator.post('/v1/members', { id, name: id, roles });
    const member = this.as(id, apiKey);
    this.members.push(member);
    return member;
  }

  /** After a while, stops every node, does the work when their last writes have landed, and starts them. */
  async takeDown(afterMs, work) {
    this.#world.callsUnderWay++;
    await sleep(afterMs);
    while (!this.nodes.every((node) => node.serving)) await sleep(50);
    const done = sleep(LATEST_LANDING_MS + 10).then(work);
    for (const node of this.nodes) node.crash(done);
    await done;
    this.#world.callsUnderWay--;
  }

  /** It may be down. */
  anyNode() {
    return this.#world.dice.pick(this.nodes);
  }
}

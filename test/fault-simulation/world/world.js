import { Faults } from './faults.js';
import { Internet } from './internet.js';

/** What all parts of one seed's run share. */
export class World {
  houses = [];
  internet = new Internet(this);
  callsUnderWay = 0;
  /** Resumes each caller that is putting off its retry. */
  absentCallers = [];
  /** Sends an answered request again, and expects the same answer. */
  repeats = [];
  /** Background work waits for this. Setting the scenes needs none, and it is most of a run's cost. */
  curtain = new Promise((raise) => (this.raiseCurtain = raise));
  #names = 0;

  constructor({ dice, tally, trace, faults }) {
    Object.assign(this, { dice, tally, trace });
    this.faults = new Faults(this, faults);
  }

  get nodes() {
    return this.houses.flatMap(({ nodes }) => nodes);
  }

  unique(prefix) {
    return `${prefix}-${++this.#names}`;
  }
}

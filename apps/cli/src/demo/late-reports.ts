import { DateTime } from 'luxon';
import type { Scene, Stage } from './stage.js';

/** A seller that served without asking, and reports it afterwards. */
export async function lateReports(stage: Stage): Promise<Scene> {
  return {
    async endDay(daysLeft) {
      const user = `basic-${stage.dice.rank(16) + 1}`;
      const { token } = await stage.as('coastnet').startSession({ user, serviceClass: 'basic' });
      stage.pass(5);
      const time = DateTime.fromMillis(stage.now(), { zone: 'utc', locale: 'en' });
      stage.pass(30);
      const { rejected } = await stage
        .as('harbour-post')
        .reports.reportAccesses(
          `192.0.2.7 - - [${time.toFormat('dd/LLL/yyyy:HH:mm:ss ZZZ')}] ` +
            `"GET /news/herring-season HTTP/1.1" 200 - id=late-${daysLeft} token=${token} valueClass=story`,
        );
      if (rejected[0]) throw new Error(`A late report was rejected: ${rejected[0].code}`);
    },
  };
}

import { imsRegions } from '../../model/ims/regions.ts';
import { imsTransactions } from '../../model/ims/resources.ts';
import { locateCommand, namedRows } from '../kit/locate.ts';
import { ZOOM_TO_REGION, ZOOM_TO_TRANSACTION } from './lists.ts';

export const locateImsWork = locateCommand({
  system: 'ims',
  what: 'region or transaction',
  by: 'name',
  searches: [
    namedRows({ from: imsRegions, by: ['name'], zoom: ZOOM_TO_REGION }),
    namedRows({ from: imsTransactions, by: ['code'], zoom: ZOOM_TO_TRANSACTION }),
  ],
});

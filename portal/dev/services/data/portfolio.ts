import { seeded } from './random.ts';

// Every place, company and figure is made up. The accents and quotes are there to be searched for.
const PLACES =
  `Alder Bay, Åsgrunn, Bjørkeskjær, Brackenmoor, Cabo Añil, Côte d'Ardoise, Cinder Flats, Dünenfeld,
  Driftwood Point, Écume-sur-Mer, Eider Bank, Fjærvik, Foxglove Ridge, Gull's Reach, Grünklippe, Heron Shoal,
  Île aux Brumes, Ironbark Gap, Juniper Sound, Kestrel "North", Kestrel "South", Lagoa do Trovão, Lantern Rock,
  Måkeodden, Marram Sands, Nettle Fen, Ørnefjæra, Otter's Holt, Peña Brumosa, Quartz Hollow, Río Ámbar,
  Saltmarsh Cross, Sjöglänta, Tern Island, Thistle & Thorn, Umber Vale, Västerskär, Willow Weir, Yarrow Downs,
  Žulový Brod`.split(/,\s+/);

const PROGRAMMES = [
  'Wind Farm',
  'Grid Link',
  'Solar Park',
  'Battery Storage',
  'Tidal Array',
  'Hydrogen Plant',
  'Harbour Upgrade',
  'District Heating',
  'Water Works',
];

const FACILITY_KINDS = ['Substation', 'Pump Station', 'Control Centre', 'Workshop', 'Terminal', 'Depot'];
const ASSET_KINDS = [
  'Feed pump',
  'Transformer',
  'Gantry crane',
  'Compressor',
  'Standby generator',
  'Main valve',
];
const SERVICES = ['Civil works', 'Cable supply', 'Inspection', 'Scaffolding', 'Logistics', 'Coating'];
const SUPPLIERS = ['Tidewrack Marine', 'Bolt & Beam', 'Câbles d’Azur', 'Nordlysstål', 'Plumbline 100%'];

export interface Project {
  type: 'project';
  id: string;
  code: string;
  title: string;
  facilities: Facility[];
  contracts: Contract[];
}

export interface Facility {
  type: 'facility';
  id: string;
  code: string;
  title: string;
  project: Project;
  assets: Asset[];
}

export interface Asset {
  type: 'asset';
  id: string;
  code: string;
  title: string;
  project: Project;
  facility: Facility;
}

export interface Contract {
  type: 'contract';
  id: string;
  code: string;
  title: string;
  supplier: string;
  project: Project;
  facility: Facility;
}

export type Entity = Project | Facility | Asset | Contract;

/** Everything by id: each project, then its facilities, then its contracts, and last all the assets. */
export type Portfolio = ReadonlyMap<string, Entity>;

/** Some facilities have none. */
function assetsOf(facility: Facility): Asset[] {
  const random = seeded(`assets of ${facility.id}`);
  const number = facility.id.slice(2);
  return random.sample(ASSET_KINDS, random.between(0, 4)).map((title, index) => ({
    type: 'asset',
    id: `a-${number}-${index + 1}`,
    code: `A-${number}-${index + 1}`,
    title,
    project: facility.project,
    facility,
  }));
}

function createProject(number: number, place: string, programme: string): Project {
  const id = `p-${number}`;
  const random = seeded(id);
  const title = `${place} ${programme}`;
  const project: Project = { type: 'project', id, code: `P-${number}`, title, facilities: [], contracts: [] };
  project.facilities = random.sample(FACILITY_KINDS, random.between(3, 5)).map((kind, index) => ({
    type: 'facility',
    id: `f-${number}-${index + 1}`,
    code: `F-${number}-${index + 1}`,
    title: `${place} ${kind} ${PROGRAMMES.indexOf(programme) + 1}`,
    project,
    assets: [],
  }));
  for (const facility of project.facilities) facility.assets = assetsOf(facility);
  project.contracts = random.sample(SERVICES, random.between(2, 3)).map((service, index) => ({
    type: 'contract',
    id: `c-${number}-${index + 1}`,
    code: `C-${number}-${index + 1}`,
    title: `${service}, ${title}`,
    supplier: random.pick(SUPPLIERS),
    project,
    facility: random.pick(project.facilities),
  }));
  return project;
}

export function createPortfolio(): Portfolio {
  const projects = Array.from({ length: PLACES.length * PROGRAMMES.length }, (_, index) =>
    // The two counts share no factor, so every pair comes once and neighbours differ in both words.
    createProject(
      1001 + index,
      PLACES[index % PLACES.length] ?? '',
      PROGRAMMES[index % PROGRAMMES.length] ?? '',
    ),
  );
  const entities = projects.flatMap((project) => [project, ...project.facilities, ...project.contracts]);
  const assets = projects.flatMap(({ facilities }) => facilities.flatMap((facility) => facility.assets));
  return new Map([...entities, ...assets].map((entity) => [entity.id, entity]));
}

export function relationsOf(entity: Entity): Entity[] {
  if (entity.type === 'project') return [...entity.facilities, ...entity.contracts];
  if (entity.type === 'contract') return [entity.project, entity.facility];
  // An asset is related to its facility alone, so the portal has to find its project a level at a time.
  if (entity.type === 'asset') return [entity.facility];
  const contracts = entity.project.contracts.filter(({ facility }) => facility === entity);
  return [entity.project, ...contracts, ...entity.assets];
}

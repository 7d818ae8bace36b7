import { dump, load, loadAll } from 'js-yaml';

function withDefaults(defaults, settings) {
  const merged = { ...defaults };
  for (const [key, value] of Object.entries(settings)) {
    const isSection = value?.constructor === Object;
    merged[key] = isSection ? withDefaults(defaults[key] ?? {}, value) : value;
  }
  return merged;
}

const TASKS = {
  /** The first document holds the defaults of the others. */
  configure({ text }) {
    const [defaults, ...services] = loadAll(text);
    return services.map((service) => withDefaults(defaults, service));
  },
  edit({ text, changes }) {
    return dump(withDefaults(load(text), changes), { sortKeys: true, lineWidth: 60 });
  },
  export({ records, flowLevel }) {
    return dump(records, { flowLevel });
  },
  import({ text }) {
    return load(text).filter((record) => record.open);
  },
};

globalThis.job = (steps) => steps.map((step) => TASKS[step.task](step));

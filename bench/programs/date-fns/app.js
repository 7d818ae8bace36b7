import {
  addBusinessDays,
  addMinutes,
  addWeeks,
  areIntervalsOverlapping,
  compareAsc,
  differenceInCalendarDays,
  eachDayOfInterval,
  endOfMonth,
  endOfWeek,
  format,
  formatDistance,
  formatISO,
  getISOWeek,
  isSameDay,
  isWeekend,
  parse,
  parseISO,
  startOfMonth,
  startOfWeek,
} from 'date-fns';

const TASKS = {
  month(events, today) {
    const days = eachDayOfInterval({ start: startOfWeek(startOfMonth(today)), end: endOfWeek(endOfMonth(today)) });
    return days.map((day) => ({
      label: format(day, 'd'),
      isFree: isWeekend(day),
      events: events.filter(({ start }) => isSameDay(start, day)).length,
    }));
  },
  agenda: (events, today) =>
    events
      .filter(({ start }) => Math.abs(differenceInCalendarDays(start, today)) < 30)
      .sort((a, b) => compareAsc(a.start, b.start))
      .map(
        ({ start }) =>
          `${format(start, 'EEE d MMM yyyy, h:mm a')} (${formatDistance(start, today, { addSuffix: true })})`,
      ),
  repeat(events, today) {
    return Array.from({ length: 8 }, (_, week) => {
      const start = addWeeks(addBusinessDays(today, 3), week);
      const meeting = { start, end: addMinutes(start, 90) };
      return [formatISO(start), getISOWeek(start), events.some((event) => areIntervalsOverlapping(event, meeting))];
    });
  },
};

globalThis.job = ({ entries, screens }) => {
  const events = entries.map(({ at, minutes }) => {
    const start = parseISO(at);
    return { start, end: addMinutes(start, minutes) };
  });
  return screens.map(({ task, typed }) => TASKS[task](events, parse(typed, 'd/M/yyyy HH:mm', events[0].start)));
};

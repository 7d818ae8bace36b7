import { addDays, addMonths, differenceInCalendarDays, format, isAfter, isWeekend, startOfWeek } from 'date-fns';

const START = new Date(2024, 0, 15, 12);

globalThis.job = (orders) =>
  orders.map(({ id }) => {
    const placed = addDays(START, id % 400);
    const due = addMonths(placed, 1);
    return [
      format(startOfWeek(placed), 'yyyy-MM-dd'),
      differenceInCalendarDays(due, placed),
      isWeekend(due),
      isAfter(due, START),
    ];
  });

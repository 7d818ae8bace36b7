export const REGION = 'MARK_region';

export function checkArguments() {}

// Rosters, classes and panels.
import { clamp, columns, label, list, round, spread, sum } from "./data.ts";

export function staffing(random, wardCount, dayCount) {
  const shifts = list(dayCount, (d) => ["E", "D", "N"].map((shift) => ({ day: d + 1, shift }))).flat();
  const census = list(wardCount, (w) => {
    const ward = label("W", w);
    const beds = random.whole(16, 37);
    const patients = () => Math.floor(beds * random.uniform(0.8, 1.2));
    return shifts.map(({ day, shift }) => ({
      slot: `${ward}-${day}-${shift}`,
      ward,
      day,
      shift,
      patients: patients(),
    }));
  }).flat();
  const total = round(sum(census, (c) => c.patients) / 5.2);
  const available = Math.ceil((1.06 * total) / shifts.length);
  const model = `# Even out patients per nurse over wards, days and shifts
integer nurses[census]
load[c] = c.patients / nurses[c] for c in census
minimize max(load[c] for c in census) - min(load[c] for c in census)
subject to
  roster: sum(nurses) = total
  pool[d, s]: sum(nurses[c] for c in census if c.day = d and c.shift = s) <= available
    for d in unique(census.day), s in unique(census.shift)
  2 <= nurses <= 12
`;
  const score = (plan) => {
    const nurses = (c) => plan.whole(plan.value("nurses", c.slot), 2, 12);
    plan.equal(sum(census, nurses), total);
    for (const { day, shift } of shifts)
      plan.atMost(
        sum(
          census.filter((c) => c.day === day && c.shift === shift),
          nurses,
        ),
        available,
      );
    return spread(census.map((c) => c.patients / nurses(c)));
  };
  return { model, data: { census, total, available }, score };
}

export function groups(random, studentCount, classes) {
  const marked = (share) => random.shuffled(list(studentCount, (i) => Number(i < round(share * studentCount))));
  const [girl, support] = [marked(0.48), marked(0.14)];
  const students = list(studentCount, (i) => ({
    student: label("s", i, 3),
    score: round(clamp(random.normal(68, 13), 25, 100), 1),
    girl: girl[i],
    support: support[i],
  }));
  const usual = round(studentCount / classes);
  const [smallest, largest] = [usual - 1, usual + 1];
  const model = `# Classes of nearly equal size, with equal mean scores and even mixes
G = 1..classes
binary put[students, G]
size[g] = sum(put[s, g] for s in students) for g in G
average[g] = sum(s.score * put[s, g] for s in students) / size[g] for g in G
minimize max(average[g] for g in G) - min(average[g] for g in G)
subject to
  once[s]: sum(put[s, g] for g in G) = 1 for s in students
  seats[g]: smallest <= size[g] <= largest for g in G
  girls[g]: 40% <= sum(s.girl * put[s, g] for s in students) / size[g] <= 60% for g in G
  support[g]: sum(s.support * put[s, g] for s in students) / size[g] <= 20% for g in G
`;
  const score = (plan) => {
    const put = students.map((s) => list(classes, (g) => plan.binary("put", s.student, g + 1)));
    for (const row of put) plan.equal(sum(row), 1);
    const averages = list(classes, (g) => {
      const size = sum(put, (row) => row[g]);
      const average = (column) => sum(students, (s, i) => s[column] * put[i][g]) / size;
      plan.within(smallest, size, largest);
      plan.within(0.4, average("girl"), 0.6);
      plan.atMost(average("support"), 0.2);
      return average("score");
    });
    return spread(averages);
  };
  return { model, data: { students, classes, smallest, largest }, score };
}

export function sample(random, peopleCount, fewest, most) {
  const traits = {
    sex: ["female", "male"],
    region: ["north", "east", "south", "west"],
    age: ["young", "middle", "old"],
  };
  const targets = Object.entries(traits).flatMap(([trait, groups]) =>
    random.shares(groups.length).map((share, i) => ({ group: groups[i], trait, share })),
  );
  const anyOf = (trait) => traits[trait][random.whole(0, traits[trait].length - 1)];
  const people = list(peopleCount, (i) => ({ person: label("p", i, 3), ...columns(Object.keys(traits), anyOf) }));
  const model = `# A panel whose shares match the population's
binary pick[people]
size = sum(pick)
share[t] = sum(pick[p] for p in people if people[p, t.trait] = t.group) / size for t in targets
minimize sum((share[t] - t.share)^2 for t in targets)
subject to
  panel: fewest <= size <= most
`;
  const score = (plan) => {
    const pick = people.map((p) => plan.binary("pick", p.person));
    const size = sum(pick);
    plan.within(fewest, size, most);
    return sum(targets, (t) => (sum(people, (p, i) => (p[t.trait] === t.group ? pick[i] : 0)) / size - t.share) ** 2);
  };
  return { model, data: { people, targets, fewest, most }, score };
}

// The documents of docs/reference/api.md, as far as the page reads them.

/**
 * @typedef {{ bench: string, company: string, simulated: boolean, in_process: boolean, has_printer: boolean,
 *   may_operate: boolean, is_plant?: boolean,
 *   has_tokens: boolean, time_zone: string | null, slots: number, panels: { name: string, label_example: string }[], sequences: string[],
 *   may_stop: boolean, has_accounts: boolean, account: { name: string, role: string } | null, suppliers: string[],
 *   parts: { part: string, supplier: string, panel: string }[] }} Station
 * @typedef {{ name: string, role: string, enabled: boolean, has_password: boolean, has_badge: boolean, changed_by: string,
 *   changed_at: string, version: number }} Account
 * @typedef {{ key: string, value: number, unit: string, min: number | null, max: number | null, verdict: string,
 *   label?: string, label_message?: Message | null, shown?: string }} Measurement
 * @typedef {{ mark: number, kind: string, x_mm: number, y_mm: number, diameter_mm?: number, width_mm?: number,
 *   length_mm?: number }} Mark
 * @typedef {{ word: string, meaning: string, message: Message | null, sizes?: string[] }} Choice
 * @typedef {{ type: "done" | "yes_no" | "number" | "defects" | "choice", unit: string, may_go_back: boolean,
 *   area_mm: number[], marks: Mark[] }} AnswerForm Each type has only its own fields.
 * @typedef {{ id: number, text: string, message: Message, form: AnswerForm,
 *   topic: string | null, answer: string, pattern: string | null,
 *   picture: string | null, power_is_off: boolean, choices: Choice[] }} Question
 * @typedef {{ kind: string, code: string | null, text: string, arguments?: (Message | string)[],
 *   parts?: (Message | string)[] }} Message
 * @typedef {{ serial: string, verdict: string, started_at: string }} RunInBrief
 * @typedef {{ slot: number, version: number, job: number, state: string, safe_to_unplug: boolean, serial: string | null,
 *   lot: string | null, panel: string | null, sequence: string | null, part_number: string | null,
 *   revision: string | null, engineering_sample: boolean, retest_of: RunInBrief | null, left_behind: RunInBrief | null,
 *   messages: Message[], keep_apart: boolean, limits_not_judged: number | null, next_question: Question | null,
 *   step: string | null, elapsed_seconds: number, left_seconds: number, waiting: boolean, aborting: boolean, question: Question | null,
 *   measurements: Measurement[], area_mm: number[], map: { x_mm: number, y_mm: number, luminance: number }[],
 *   instruction: string | null, instruction_message: Message | null, step_message: Message | null,
 *   basis: string | null, standing: string | null, sequences: string[], grade: string | null, bins: Record<string, string>,
 *   defects: { kind: string, place: string, message: Message | null }[], photographs: number, verdict: string | null,
 *   by_hand: boolean, purpose: string, run: string | null, mark_photographs: { attachment: number, mark: number }[],
 *   outlook: Message | null, turned_away: boolean, after_error: Message | null,
 *   checked_at: string | null, lost?: boolean,
 *   hand_readings: { pattern: string, luminance: number, cie_x: number, cie_y: number, under_range: boolean }[],
 *   runs: { id: string, sequence: string }[] }} Slot
 * @typedef {{ kind: string, run: string | null, serial?: string | null, by: string, reason: string, at: string }} Ruling
 * @typedef {{ id: string, serial: string, panel: string, sequence: string, lot: string | null, operator: string | null,
 *   verdict: string, running?: boolean, basis: string, limits_not_judged: number, simulated: boolean, started_at: string, error: string | null, rulings: Ruling[],
 *   purpose: string, grade: string | null, bins: Record<string, string>, bench: string, slot: number }} RunSummary
 * @typedef {{ kind: string, name: string, revision: number, document: string | null, approved_by: string,
 *   approved_at: string }} Revision
 * @typedef {RunSummary & { measurements: Measurement[], messages: Message[], attachments: { name: string }[], revisions: Revision[],
 *   defects: { mark: number, kind: string, place: string, message: Message | null }[],
 *   operator_rulings: { ruling: string, on: string, message: Message | null, mark: number | null, crop: string | null }[] }} Run
 * @typedef {{ lot: string, decision: string, supplier: string, panel: string, size: number, simulated: boolean,
 *   purchase_order: string | null, sequences: string[], level: string | null, opened_at: string,
 *   alert_count: number, deviation_count: number, disposition: string, part: string | null, opened_by: string | null }} LotSummary
 * @typedef {{ serial: string, complete: boolean, failed: string[], failed_later: string[], scrapped: boolean,
 *   limits_not_judged: number, basis: string }} LotPanel
 * @typedef {{ serial: string, standing: string, place: string | null, failed: string[], take_back: boolean }} KnownPanel
 * @typedef {{ class: string, aql: number, severity: string, sample_size: number, accept: number, reject: number,
 *   tested: number, defective: number, decision: string, scheme: string, verification_level: string | null }} LotClass
 * @typedef {LotSummary & { left: number, classes: LotClass[], rulings: Ruling[],
 *   samples: (LotClass & { sequence: string, level: string | null })[], grades: Record<string, number>,
 *   bins: Record<string, Record<string, number>>,
 *   messages: Message[], deviations: { runs: number }[], not_judged: string[],
 *   listed: number, first_serial: string | null, last_serial: string | null,
 *   packing_lists: { listed: number, size_before: number, guesses: string[], how_read: Message | null,
 *     by: string | null, reason: string | null,
 *     at: string, added: string[], removed: string[] }[],
 *   panels: LotPanel[], to_fetch: { serial: string, box: string | null }[],
 *   stock: { on_hand: number, released: number, conceded: number, returned: number, scrapped: number },
 *   version: number, allow: string[], ledger: KnownPanel[], take_back: { serials: string[], untested: number },
 *   reversible: number | null,
 *   dispositions: { kind: string, quantity: number, serials: string[], by: string, reason: string, at: string,
 *     reversed: boolean, out_of_date: boolean }[],
 *   allowed: { kind: string, least: number, usual: number, most: number }[],
 *   sort: { passed: number, failed: number, left: number, panels: LotPanel[] } | null,
 *   entries: { kind: string, text: string, message: Message | null, due: string | null, by: string, at: string,
 *     out_of_date: boolean }[] }} Lot
 * @typedef {{ lots_accepted: number, lots_rejected: number, lots_open: number, acceptance_percent: number | null,
 *   received: number, tested: number, defective: number, dppm: number | null, dppm_low: number | null,
 *   dppm_high: number | null }} Score
 * @typedef {{ supplier: string, panel: string, inspection: string }} StrictInspection
 * @typedef {Score & { supplier: string, strict_inspections: StrictInspection[], requests_open: number, requests_overdue: number,
 *   months: (Score & { month: string })[], charts: { title: string, svg: string }[] }} SupplierScore
 * @typedef {{ count: number, mean: number, sigma_overall: number | null, cpk: number | null, ppk: number | null }} Process
 * @typedef {Process & { panel: string, key: string, label: string, label_message: Message | null,
 *   unit: string, min: number | null, max: number | null,
 *   failed: number, signals: number, lcl: number, ucl: number, suppliers: (Process & { supplier: string })[], control_chart?: string,
 *   limits: (Process & { min: number | null, max: number | null, first_serial: string })[],
 *   histogram?: string, points?: { serial: string, value: number, rule: number | null }[] }} KeyStatistics
 * @typedef {{ panels: number, yield_percent: number | null, yield_low: number | null, yield_high: number | null }} Yield
 * @typedef {Yield & { simulated: boolean, standings: Record<string, number>, runs: number, error_percent: number | null, keys: KeyStatistics[],
 *   pareto_chart?: string, suppliers: (Yield & { supplier: string, lots_accepted: number, lots_rejected: number })[] }} Quality
 * @typedef {{ simulated: boolean, parts: number, appraisers: number, trials: number, gauge_percent: number,
 *   distinct_categories: number | null, guesses: string[], how_read: Message | null, appraiser_names: string[],
 *   anova: { source: string, df: number, ss: number, ms: number, f: number | null, p: number | null }[],
 *   components: { source: string, sigma: number, study_percent: number, contribution_percent: number }[] }} Gauge
 * @typedef {{ station: Station, query: Record<string, string>, reload: () => Promise<void> }} Context
 * @typedef {{ load: (context: Context) => Promise<import("./html.js").Content>, section: string, title?: string }} Page
 */

export {};

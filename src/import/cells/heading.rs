//! What a column's header speaks of. A header only suggests; `fit` weighs it with the values.

use crate::unit::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    Mode,
    Remark,
    /// Worked out from other columns, such as a median rank.
    Derived,
    Sd,
    Mtbf,
    Mttr,
    Mean,
    Entry,
    Rate,
    Unreliability,
    Reliability,
    Stress,
    /// A reading, such as wear or strength.
    Measure,
    State,
    Survivors,
    Suspensions,
    From,
    To,
    Repair,
    Trials,
    Successes,
    Failures,
    Count,
    Time,
    Date,
    /// How the units of a part are arranged in the system.
    Arrangement,
    Group,
    Component,
    /// Names a unit or a row.
    Label,
    Installed,
    LastSeen,
    Inspection,
    Cumulative,
}

/// A header is about the first topic that it mentions, unless `Heading::is_about` says otherwise. `_` joins a phrase,
/// and `=` marks a word that counts only as the whole header.
const VOCABULARY: [(Topic, &str); 33] = [
    (
        Topic::Mode,
        "mode modes cause causes mechanism reason failure_type type_of_failure failure_description \
        failure_code failure_location fault defect symptom finding findings ausfallart ursache",
    ),
    (
        Topic::Remark,
        "remark remarks comment comments note notes description desc details source operator technician \
        inspector engineer tester author by initials url link datasheet cost price usd eur bemerkung kommentar remarque \
        commentaire observaciones 备注 備考",
    ),
    (
        Topic::Derived,
        "rank ranks cdf ecdf plotting ln log hazard_value contribution share residual residuals kaplan std_err =surv",
    ),
    (Topic::Sd, "sd stdev std stddev deviation"),
    (Topic::Mtbf, "mtbf mttf mtbcf mcbf mctf mmbf mean_time_between mean_time_to_fail mean_time_to_failure mean_life"),
    (Topic::Mttr, "mttr mdt mean_time_to_repair mean_repair average_repair mean_down mean_downtime"),
    (Topic::Mean, "mean average avg"),
    (
        Topic::Entry,
        "entry enter entered truncation truncated trunc age_at_start start_age starting_age initial_age \
        age_at_install age_at_installation prior previous =tl",
    ),
    (Topic::Rate, "rate rates lambda λ λp fit fits fpmh afr fr ausfallrate taux tasa 失效率 故障率"),
    (
        Topic::Unreliability,
        "unreliability pfd pof failure_probability probability_of_failure failure_prob =probability =prob",
    ),
    (Topic::Reliability, "reliability success_rate pass_rate probability_of_success success_probability"),
    (
        Topic::Stress,
        "temp temperature temperatur température celsius kelvin fahrenheit degc degrees deg volt volts \
        voltage kilovolts kv spannung load loading stress humidity rh pressure current amps speed rpm force strain \
        amplitude torque vibration grms power dose duty mpa ksi psi hz kn bar kg 温度 电压",
    ),
    (
        Topic::Measure,
        "wear crack length degradation drift resistance thickness depth diameter measurement measured \
        reading increase decrease loss strength capacity capacitance luminosity lumen lumens output leakage height \
        width gauge mm inches microns ohm ohms newtons",
    ),
    (
        Topic::State,
        "state status indicator censoring censor cens cen flag event outcome result condition f_s f_c f_or \
        or_s s_f pass_fail p_f observed zustand zensur état statut estado 状态 状態 =delta =fs",
    ),
    (Topic::Survivors, "still remaining running working operating surviving alive in_service left_on_test"),
    (
        Topic::Suspensions,
        "suspensions suspension suspended susp censored survivors survived unfailed not_failed \
        non_failed non_failures nonfailures withdrawn withdrawals removals removed runout runouts run_out n_censor",
    ),
    (
        Topic::From,
        "lower start from left begin last_inspected last_inspection previous_inspection last_good last_ok lo \
        tstart =low =l =xl",
    ),
    (Topic::To, "upper right hi end stop until exit tstop =high =to =u =xr"),
    (
        Topic::Repair,
        "repair repairs repaired ttr downtime down_time outage restore restored restoration reparatur \
        reparaturzeit reparaturdauer",
    ),
    (
        Topic::Trials,
        "trials trial tests tested demands attempts shots firings launches sample_size inspected examined \
        at_risk n_risk on_test versuche essais",
    ),
    (Topic::Successes, "successes success successful passes passed pass good"),
    (
        Topic::Failures,
        "failures failure failed fails fail failing deaths died events n_event cracked defective \
        defectives defects broken rejects returns ausfälle ausfall ausgefallen pannes défaillances fallos fallas =f",
    ),
    (
        Topic::Count,
        "count counts cnt quantity quantities qty frequency freq number_of number_in no_of num_of nr_of \
        weights weight wt multiplicity replicates repeats amount pcs pieces group_size qpa instances copies no_used \
        number_used no_off number_off anzahl menge stück stückzahl \
        häufigkeit nombre quantité effectif cantidad frecuencia aantal antal 数量 个数 個数 =n =no =nr =number =num =units \
        =items =cases =w =nb =n_units =specimens =samples",
    ),
    (
        Topic::Time,
        "time times hours hour hrs hr day days week weeks month months year years minutes mins seconds cycle \
        cycles kilocycles kcycles operations actuations miles mileage odometer km kilometers kilometres distance age \
        life lives lifetime lifetimes lifespan duration ttf tbf tsn survival exposure revolutions runtime uptime usage \
        futime zeit stunden betriebsstunden laufzeit lebensdauer zyklen temps heures durée tiempo horas ciclos tempo \
        время наработка 时间 時間 寿命 =t =h =x =nf",
    ),
    (Topic::Date, "date dates timestamp datum fecha 日期 日付"),
    (
        Topic::Arrangement,
        "redundancy redundant configuration config arrangement logic voting parallel standby spare \
        spares required needed fitted populated dnp dnf include included critical",
    ),
    (
        Topic::Group,
        "supplier vendor manufacturer mfr maker make brand group batch lot plant site location design model \
        material treatment subset version revision rev build variant population cohort customer region fleet line rig \
        chamber position side sex family class category environment phase campaign lieferant hersteller charge gruppe",
    ),
    (
        Topic::Component,
        "component components basic_event name part parts item subsystem equipment assembly lru block module \
        element komponente bauteil teil composant pièce componente 部件 名称 部品",
    ),
    (
        Topic::Label,
        "id serial serialno sn s_n tag index idx row rownames unnamed obs observation specimen sample unit \
        ref refdes reference designator asset vin order seq sequence case subject system machine vehicle engine truck \
        aircraft device coupon test run record pn seriennummer 序号 编号 =i",
    ),
    (
        Topic::Installed,
        "install installed installation commissioned commissioning in_service into_service start \
        started begin deployed fitted purchase purchased sold sale sales shipped ship delivery delivered einbau \
        inbetriebnahme",
    ),
    (
        Topic::LastSeen,
        "as_of last_seen last_checked last_inspection last_observed current today cutoff cut_off report \
        extract snapshot observation censor censoring censored suspension suspended stichtag",
    ),
    (
        Topic::Inspection,
        "inspection inspections inspected readout readouts read_out readpoint read_point check \
        checkpoint found interval period",
    ),
    (Topic::Cumulative, "cumulative cum cumul accumulated total"),
];

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// In lower case, each between spaces. "failureTime" is two words, and then one.
    words: String,
    mentioned: u64,
    /// The words before any bracket, joined by `_`.
    pub stem: String,
    pub topic: Option<Topic>,
    pub unit: Option<Unit>,
}

fn words(header: &str) -> String {
    const LETTERS_READ: usize = 200;
    let (mut words, mut previous) = (String::from(" "), ' ');
    for letter in header.chars().take(LETTERS_READ).chain([' ']) {
        if (!letter.is_alphabetic() || (letter.is_uppercase() && previous.is_lowercase())) && !words.ends_with(' ') {
            words.push(' ');
        }
        match letter {
            '#' => words += "no ",
            '°' => words += "deg ",
            '%' => words += "percent ",
            _ => words.extend(letter.to_lowercase().filter(|_| letter.is_alphabetic())),
        }
        previous = letter;
    }
    words
}

impl Heading {
    pub fn new(header: &str) -> Self {
        let (split, joined) = (words(header), words(&header.to_lowercase()));
        let stem = words(&header.split(['(', '[']).next().unwrap_or_default().to_lowercase()).trim().replace(' ', "_");
        let mut heading =
            Self { words: if split == joined { split } else { joined + "|" + &split }, stem, ..Self::default() };
        let tokens: Vec<&str> = heading.words.split_whitespace().collect();
        let holds = |entry: &str| match entry.strip_prefix('=') {
            Some(only) => only == heading.stem,
            None if entry.contains('_') => heading.says(entry),
            // Chinese and Japanese put no spaces between words.
            None if entry >= "\u{2e80}" => heading.words.contains(entry),
            None => tokens.contains(&entry),
        };
        let topics = VOCABULARY.iter().filter(|(_, entries)| entries.split(' ').any(holds));
        heading.mentioned = topics.map(|(topic, _)| 1 << *topic as u64).sum();
        let is_minutes = heading.says("mm_ss") && !heading.says("h_mm hh_mm");
        heading.unit = if is_minutes { Some(Unit::MINUTE) } else { Unit::in_header(header) };
        if heading.unit.is_some_and(|unit| unit != Unit::DEMAND) && header.contains(['(', '[']) {
            heading.mentioned |= 1 << Topic::Time as u64;
        }
        // "T (°C)" is a temperature, where "T" and "T (h)" are times.
        if heading.stem == "t" && header.starts_with('T') && heading.says("deg c k f") {
            heading.mentioned = 1 << Topic::Stress as u64;
        }
        let is_per = heading.says("per") || header.contains('/');
        if heading.mentions(Topic::Failures) && is_per && !heading.says("time times") && Unit::of_rate(header).is_some()
        {
            heading.mentioned |= 1 << Topic::Rate as u64;
        }
        if heading.mentions(Topic::Failures) && heading.says("not non") && !heading.mentions(Topic::State) {
            heading.mentioned |= 1 << Topic::Suspensions as u64;
        }
        // "Sample A" and "Unit 2" name one sample, and not each row.
        let is_lettered =
            heading.stem.rsplit_once('_').is_some_and(|(_, last)| last.len() == 1) && heading.stem != "s_n";
        if (is_lettered || header.ends_with(char::is_numeric)) && !heading.says("unnamed id index") {
            heading.mentioned &= !(1 << Topic::Label as u64);
        }
        if heading.is_numbering() {
            heading.mentioned |= 1 << Topic::Label as u64;
        }
        heading.topic = VOCABULARY.iter().map(|entry| entry.0).find(|&topic| heading.is_about(topic));
        heading
    }

    pub fn mentions(&self, topic: Topic) -> bool {
        self.mentioned & (1 << topic as u64) != 0
    }

    pub fn is(&self, topics: &[Topic]) -> bool {
        self.topic.is_some_and(|topic| topics.contains(&topic))
    }

    /// Whether it holds any of these words, or phrases joined by `_`.
    pub fn says(&self, entries: &str) -> bool {
        entries.split(' ').any(|entry| self.words.contains(&format!(" {} ", entry.replace('_', " "))))
    }

    /// "Failure no." numbers the failures, where "No. of failures" counts them.
    fn is_numbering(&self) -> bool {
        let is_last = |word: &&str| {
            self.stem.ends_with(&format!("_{word}"))
                || (self.words.contains('|') && self.words.ends_with(&format!(" {word} ")))
        };
        ["no", "nr", "number", "num", "id"].iter().any(is_last) && !self.says("yes")
    }

    /// Whether it says that it counts something, as "No. failed" does.
    pub fn is_counting(&self) -> bool {
        self.mentions(Topic::Count)
            || ["number ", "no ", "num ", "n "]
                .iter()
                .any(|first| self.words.split('|').any(|words| words[1..].starts_with(first)))
    }

    fn is_about(&self, topic: Topic) -> bool {
        let [is_timed, is_failure] = [Topic::Time, Topic::Failures].map(|topic| self.mentions(topic));
        let is_bound = self.mentions(Topic::From) || self.mentions(Topic::To);
        let is_overruled = match topic {
            // "Hours by mode", "Cycles at 85 °C", "Wear-out time" and "State end time" are times.
            Topic::Mode | Topic::Remark | Topic::Stress => is_timed,
            Topic::Measure => is_timed || is_failure,
            Topic::Entry => self.mentions(Topic::Inspection) || self.mentions(Topic::Date),
            Topic::Rate => {
                self.mentions(Topic::Repair) || self.mentions(Topic::Successes) || self.says("strain flow wear")
            }
            Topic::State => is_timed || self.says("basic_event") || self.is_counting() || self.mentions(Topic::Date),
            Topic::Survivors | Topic::Suspensions | Topic::Failures if self.says("percent pct fraction proportion") => {
                true
            }
            Topic::Survivors => is_timed || self.mentions(Topic::Date),
            // "Time to failure or suspension" is both.
            Topic::Suspensions => is_timed && is_failure,
            Topic::From => is_failure && !self.mentions(Topic::Inspection),
            Topic::Repair => self.is_numbering() || self.says("between"),
            Topic::Trials if self.mentions(Topic::Successes) => true,
            Topic::Trials | Topic::Successes => is_timed || self.is_numbering() || is_failure,
            Topic::Failures => is_timed || self.is_numbering() || is_bound,
            // "Number of cycles" is a life.
            Topic::Count => is_timed,
            Topic::Installed | Topic::LastSeen | Topic::Cumulative => true,
            _ => false,
        };
        self.mentions(topic) && !is_overruled
    }
}

/// Whether these cells look like the names of at least two columns.
pub fn names_columns<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    // Enough to judge by, and a limit on the work that a line of prose can cause.
    const JUDGED: usize = 40;
    let cells: Vec<&str> = cells.take(JUDGED).map(|cell| cell.trim().trim_matches('"')).collect();
    let is_name = |cell: &&&str| {
        const NAME_BYTES: std::ops::Range<usize> = 1..60;
        const MOST_WORDS: usize = 6;
        // "3l" is a number with a slip in it.
        const LONGEST_SLIP: usize = 5;
        let is_slip = cell.len() <= LONGEST_SLIP && cell.starts_with(char::is_numeric);
        !is_slip
            && NAME_BYTES.contains(&cell.len())
            && cell.split_whitespace().count() <= MOST_WORDS
            && Heading::new(cell).topic.is_some()
    };
    cells.len() > 1
        && !cells.iter().any(|cell| super::measure::is_value(cell))
        && cells.iter().filter(is_name).nth(1).is_some()
}

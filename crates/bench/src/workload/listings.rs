//! A feed of listings of about 4 KB and 140 fields, and 40 rules that read 35 of them.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{date, pick};

const WORDS: &[&str] = &[
    "bright", "kitchen", "with", "granite", "and", "a", "walk-in", "pantry", "near", "the", "lake",
    "updated", "roof", "quiet", "street", "hardwood", "floors", "large", "fenced", "yard", "close", "to",
    "schools", "finished", "basement",
];
const SUBJECTS: &[&str] = &[
    "Buyer", "CoList", "Lot", "Tax", "Pool", "Road", "Farm", "Unit", "Lease", "Showing", "Water", "Green",
    "Owner",
];
const ASPECTS: &[&str] = &["Key", "FullName", "SubType", "Area", "YN", "Count", "Description", "Date"];

fn prose(rng: &mut Rng, words: std::ops::Range<usize>) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(words) {
        text += pick(rng, WORDS);
        text += match rng.u32(0..200) {
            0 => " \"as is\" ",
            1 | 2 => ".\n",
            3 => " café ",
            _ => " ",
        };
    }
    text + "today."
}

fn mostly(rng: &mut Rng, percent: u32, value: Value) -> Value {
    if rng.u32(0..100) < percent { value } else { Value::Null }
}

/// The fields that rules read.
fn ruled_fields(rng: &mut Rng, number: usize) -> Vec<(String, Value)> {
    let status = pick(rng, &["Active", "Active", "Active", "Pending", "Closed", "Expired"]);
    let (price, year, month, day) =
        (rng.i64(90..1500) * 1000, rng.u32(2022..=2023), rng.u32(1..=12), rng.u32(1..=28));
    let (full, half, garage, open, area) =
        (rng.i64(1..4), rng.i64(0..3), rng.i64(0..4), rng.i64(0..3), rng.i64(600..5200));
    let closed = if status == "Closed" { 98 } else { 0 };
    let some =
        |rng: &mut Rng, options: &[&str]| json!(options.iter().filter(|_| rng.bool()).collect::<Vec<_>>());
    let fields = [
        ("ListingId", json!(format!("MLS{number:08}"))),
        ("StandardStatus", json!(status)),
        (
            "PropertyType",
            json!(pick(rng, &["Residential", "Residential", "Residential", "Land", "Commercial"])),
        ),
        ("PropertySubType", json!(pick(rng, &["SingleFamily", "Condominium", "Townhouse", "Duplex"]))),
        ("ListPrice", json!(price)),
        ("OriginalListPrice", json!(price + rng.i64(0..30) * 1000)),
        ("ClosePrice", mostly(rng, closed, json!(price - 4000))),
        ("ListingContractDate", json!(format!("{year}-{month:02}-{day:02}"))),
        ("OnMarketDate", json!(format!("{year}-{month:02}-28"))),
        ("ExpirationDate", json!(format!("{}-{month:02}-{day:02}", year + 1))),
        ("CloseDate", mostly(rng, closed, json!(format!("{}-01-15", year + 1)))),
        ("BedroomsTotal", json!(rng.i64(1..7))),
        ("BathroomsFull", json!(full)),
        ("BathroomsHalf", json!(half)),
        ("BathroomsTotalInteger", json!(full + half + i64::from(rng.u32(0..50) == 0))),
        ("LivingArea", json!(area)),
        ("BuildingAreaTotal", json!(area + rng.i64(0..900))),
        ("LotSizeAcres", json!(f64::from(rng.u32(5..900)) / 100.0 + 0.005)),
        ("YearBuilt", json!(rng.i64(1895..2023))),
        ("GarageSpaces", mostly(rng, if garage > 0 { 100 } else { 0 }, json!(garage))),
        ("OpenParkingSpaces", json!(open)),
        ("ParkingTotal", json!(garage + open)),
        ("City", json!(pick(rng, &["Duluth", "Superior", "Cloquet", "Hermantown", "Proctor"]))),
        ("StateOrProvince", json!(pick(rng, &["MN", "WI"]))),
        ("PostalCode", json!(rng.u32(54_800..55_900).to_string())),
        ("Latitude", json!(f64::from(rng.u32(46_000_001..47_000_000)) / 1e6)),
        ("AssociationYN", json!(rng.u32(0..4) == 0)),
        ("AssociationFee", mostly(rng, 95, json!(price / 2000))),
        ("PoolPrivateYN", json!(rng.u32(0..10) == 0)),
        ("Cooling", some(rng, &["CentralAir", "CeilingFan"])),
        ("Heating", some(rng, &["ForcedAir", "NaturalGas", "Radiant"])),
        ("PublicRemarks", json!(prose(rng, 70..150))),
        ("ListAgentKey", json!(format!("AG{:06}", rng.u32(..1_000_000)))),
        ("PhotosCount", json!(rng.i64(0..40))),
        ("TaxAnnualAmount", json!(price / 90)),
    ];
    fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

/// One listing as JSON, with its keys in the same shuffled order as every other.
pub(crate) fn listing(rng: &mut Rng, number: usize) -> String {
    let mut fields = ruled_fields(rng, number);
    for (subject, aspect) in
        SUBJECTS.iter().flat_map(|subject| ASPECTS.iter().map(move |aspect| (subject, aspect))).take(103)
    {
        let value = match *aspect {
            "YN" => json!(rng.bool()),
            "Area" => json!(f64::from(rng.u32(..90_000)) / 10.0),
            "Count" => json!(rng.u32(..500)),
            "Date" => json!(date(rng)),
            _ => json!(pick(rng, WORDS)),
        };
        fields.push((format!("{subject}{aspect}"), mostly(rng, 60, value)));
    }
    let photo = |order: u32| json!({"Order": order, "MediaURL": format!("https://media.example/{number}/{order}.jpg"), "Size": {"Width": 1600, "Height": 1200}});
    fields.push(("Media".to_owned(), (0..rng.u32(2..5)).map(photo).collect()));
    fields.push(("PrivateRemarks".to_owned(), json!(prose(rng, 10..40))));
    Rng::with_seed(7).shuffle(&mut fields);
    let members: Vec<String> = fields.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}

/// Field, action and expression, in the part of RCP-19 that `rets_expression` has too.
pub(crate) const RULES: [(&str, &str, &str); 40] = [
    ("ListPrice", "REJECT", "ListPrice <= 0"),
    ("ListPrice", "REJECT", "ListPrice > 50000000"),
    ("ListPrice", "WARNING", "ListPrice < OriginalListPrice * 0.8"),
    ("ListPrice", "WARNING", "PropertyType = 'Residential' .AND. ListPrice / LivingArea > 1800"),
    ("ListingId", "REJECT", "STRLEN(ListingId) != 11"),
    (
        "StandardStatus",
        "REJECT",
        ".NOT. StandardStatus .IN. ('Active', 'Pending', 'Closed', 'Expired', 'Withdrawn')",
    ),
    ("PropertyType", "REJECT", ".NOT. PropertyType .IN. ('Residential', 'Land', 'Commercial', 'Farm')"),
    (
        "PropertySubType",
        "WARNING",
        "PropertyType = 'Land' .AND. PropertySubType .IN. ('Cabin', 'Manufactured')",
    ),
    ("ClosePrice", "SET_REQUIRED", "StandardStatus = 'Closed'"),
    ("ClosePrice", "WARNING", "ClosePrice != .EMPTY. .AND. ClosePrice > ListPrice * 1.5"),
    ("ClosePrice", "REJECT", "StandardStatus .IN. ('Active', 'Expired') .AND. ClosePrice != .EMPTY."),
    ("CloseDate", "SET_REQUIRED", "StandardStatus = 'Closed'"),
    ("CloseDate", "REJECT", "CloseDate != .EMPTY. .AND. CloseDate < ListingContractDate"),
    ("CloseDate", "WARNING", "IIF(CloseDate = .EMPTY., 0, CloseDate - OnMarketDate) > 365"),
    ("ExpirationDate", "REJECT", "ExpirationDate <= ListingContractDate"),
    ("ExpirationDate", "WARNING", "ExpirationDate > ListingContractDate + 366"),
    ("OnMarketDate", "REJECT", "OnMarketDate < ListingContractDate"),
    ("OnMarketDate", "WARNING", "OnMarketDate - ListingContractDate > 26"),
    ("BedroomsTotal", "REJECT", "BedroomsTotal < 0 .OR. BedroomsTotal > 30"),
    ("BedroomsTotal", "SET_REQUIRED", "PropertyType = 'Residential'"),
    ("BathroomsTotalInteger", "WARNING", "BathroomsTotalInteger != BathroomsFull + BathroomsHalf"),
    ("BathroomsFull", "REJECT", "PropertyType = 'Residential' .AND. BathroomsFull < 1"),
    ("LivingArea", "REJECT", "LivingArea > BuildingAreaTotal"),
    ("LivingArea", "WARNING", "LivingArea < BedroomsTotal * 110"),
    ("LotSizeAcres", "WARNING", "PropertySubType = 'Condominium' .AND. LotSizeAcres > 8.8"),
    ("YearBuilt", "REJECT", "YearBuilt < 1800 .OR. YearBuilt > YEAR(ListingContractDate) + 2"),
    (
        "ParkingTotal",
        "REJECT",
        "ParkingTotal != IIF(GarageSpaces = .EMPTY., 0, GarageSpaces) + IIF(OpenParkingSpaces = .EMPTY., 0, OpenParkingSpaces)",
    ),
    ("City", "REJECT", ".NOT. City .IN. ('Cloquet', 'Duluth', 'Esko', 'Hermantown', 'Proctor', 'Superior')"),
    ("StateOrProvince", "REJECT", "StateOrProvince != 'MN' .AND. StateOrProvince != 'WI'"),
    ("PostalCode", "REJECT", "STRLEN(PostalCode) != 5"),
    ("Latitude", "REJECT", "Latitude < 43.0 .OR. Latitude > 49.5"),
    ("AssociationFee", "SET_REQUIRED", "AssociationYN"),
    (
        "AssociationFee",
        "WARNING",
        "AssociationYN .AND. IIF(AssociationFee = .EMPTY., 0, AssociationFee) > 740",
    ),
    ("PoolPrivateYN", "WARNING", "PoolPrivateYN .AND. PropertyType = 'Land' .AND. LotSizeAcres < 1"),
    ("Cooling", "REJECT", "Cooling .CONTAINS. 'None' .AND. LENGTH(Cooling) > 1"),
    ("Heating", "WARNING", "PropertyType = 'Residential' .AND. LENGTH(Heating) = 0 .AND. YearBuilt > 2000"),
    ("PublicRemarks", "WARNING", "PublicRemarks = .EMPTY. .OR. STRLEN(PublicRemarks) > 2000"),
    ("ListAgentKey", "REJECT", "SUBSTR(ListAgentKey, 1, 3) != 'AG'"),
    ("PhotosCount", "WARNING", "StandardStatus = 'Active' .AND. PhotosCount < 1"),
    ("TaxAnnualAmount", "WARNING", "TaxAnnualAmount > ListPrice / 20"),
];

/// The rule file with those rules `copies` times over.
pub(crate) fn rule_file(copies: usize) -> String {
    file_of(RULES.into_iter().cycle().take(copies * RULES.len()))
}

/// A rule file in RESO's shape.
pub(crate) fn file_of(
    rules: impl IntoIterator<Item = (&'static str, &'static str, impl AsRef<str>)>,
) -> String {
    let rules = (1..).zip(rules).map(|(number, (field, action, expression))| {
        let (key, message) = (format!("R{number}"), format!("Check {field}"));
        json!({"RuleKey": key, "FieldName": field, "RuleAction": action, "RuleExpression": expression.as_ref(), "RuleMessage": message})
    });
    format!("{:#}", json!({"value": rules.collect::<Value>()}))
}

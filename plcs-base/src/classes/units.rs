//! Our supplement to the standard classes, whose early release has no units. It is not OASIS's list.

/// Each standard class, with the names of the units under it.
#[rustfmt::skip]
const UNITS: [(&str, &str); 13] = [
    ("Amount_of_substance_unit", "Mole"),
    ("Context_dependent_unit", "Count"),
    ("Context_dependent_unit", CURRENCIES),
    ("Derived_unit",
     "Hertz Newton Pascal Kilopascal Megapascal Bar Joule Watt Kilowatt Kilowatt_hour Coulomb Volt \
      Farad Ohm Siemens Weber Tesla Henry Lumen Lux Becquerel Gray Sievert Katal Newton_metre \
      Metre_per_second Kilometre_per_hour Knot Square_metre Cubic_metre Cubic_centimetre Litre \
      Millilitre Imperial_gallon US_gallon"),
    ("Electric_current_unit", "Ampere"),
    ("Length_unit", "Micrometre Millimetre Centimetre Metre Kilometre Inch Foot Yard Mile Nautical_mile"),
    ("Luminous_intensity_unit", "Candela"),
    ("Mass_unit", "Milligram Gram Kilogram Tonne Ounce Pound"),
    ("Plane_angle_unit", "Radian Degree"),
    ("Ratio_unit", "Percent"),
    ("Solid_angle_unit", "Steradian"),
    ("Thermodynamic_temperature_unit", "Kelvin Degree_Celsius"),
    ("Time_unit", "Millisecond Second Minute Hour Day Week Month Year"),
];

/// The codes of ISO 4217.
const CURRENCIES: &str = "\
     AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BOV BRL BSD \
     BTN BWP BYN BZD CAD CDF CHE CHF CHW CLF CLP CNY COP COU CRC CUC CUP CVE CZK DJF DKK DOP \
     DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS \
     INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD \
     MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NOK NPR NZD OMR \
     PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SLL SOS \
     SRD SSP STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD USN UYI UYU UYW \
     UZS VED VES VND VUV WST XAF XAG XAU XBA XBB XBC XBD XCD XCG XDR XOF XPD XPF XPT XSU XTS \
     XUA XXX YER ZAR ZMW ZWG ZWL";

/// Each unit, with its standard class.
pub fn all<'a>() -> impl Iterator<Item = (&'a str, &'a str)> {
    UNITS.iter().flat_map(|&(parent, names)| names.split(' ').map(move |name| (name, parent)))
}

pub fn parent<'a>(unit: &str) -> Option<&'a str> {
    all().find(|&(name, _)| name == unit).map(|(_, parent)| parent)
}

#[cfg(test)]
mod tests {
    use crate::classes::{find, is_outside, meant_by};

    #[test]
    fn each_unit_is_new_and_under_unit() {
        for (name, parent) in super::all() {
            assert_eq!((find(name), meant_by(name)), (None, None), "{name}");
            assert!(find(parent).is_some() && !is_outside(parent, &["Unit"]), "{parent}");
        }
    }
}

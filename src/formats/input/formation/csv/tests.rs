//! Tests that a table is read rightly, or else refused with its cause.

use super::parse;

#[test]
fn headers_and_units_are_understood_and_reported() {
    let cases: [(&str, &[f64], &str); 10] = [
        ("Drone,East (m),North (m)\n1,0,0\n2,3,0", &[3.0, 0.0], "names from column \"Drone\""),
        ("px,py,theta\n0,0,1.57\n3,0,0", &[3.0, 0.0], "\"theta\" is not used"),
        ("X (millimeters),Y (millimeters)\n600,1000", &[0.6, 1.0], "in millimetres"),
        ("x (in),y_in,z in inches\n24,0,40", &[0.6096, 0.0, 1.016], "in inches"),
        ("x in cm,y [ft]\n50,10", &[0.5, 3.048], "in centimetres, feet"),
        ("x (mm) y (mm) z (mm)\n100 200 300", &[0.1, 0.2, 0.3], "\"z (mm)\""),
        ("x (mm);y (mm)\n0,5;0\n1,250;0", &[0.00125, 0.0], "commas mark decimals"),
        ("Grid\n1,0,0\n2,3,0", &[2.0, 3.0, 0.0], "counts the rows"),
        ("0,1,2\n4,0,1", &[4.0, 0.0, 1.0], "may number the columns"),
        ("x,y\n0,0\n2,1\n4,0\n6,1", &[6.0, 1.0], "sum of the rows above"),
    ];
    for (text, last, phrase) in cases {
        let parsed = parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(parsed.points.last().unwrap().position, last, "{text}");
        let said = format!("{} {}", parsed.reading, parsed.notes.join(" "));
        assert!(said.contains(phrase), "{text}: {said}");
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    let cases = [
        ("Nr,Rechts,Hoch\n1,0,0\n2,3,0", "\"Rechts\""),
        ("lat lon\n47.1 8.5", "\"lat\""),
        ("x (px),y (px)\n1,2", "\"x (px)\""),
        ("x,y,z (furlongs)\n1,2,3", "\"z (furlongs)\""),
        ("x (0.1 m),y (0.1 m)\n1,2", "\"x (0.1 m)\""),
        ("north,east,down\n1,2,-3", "\"down\""),
        ("x (mm),y (mm),z\n1,2,3", "\"z\" has no unit"),
        ("Positions in mm\nx,y\n600,0", "row 1 mentions millimetres"),
        ("x,y,unit\n60,0,cm", "row 2 mentions centimetres"),
        ("x (mm),y (mm)\n1 m,0", "its column is in millimetres"),
        ("x;y\n40\";0", "not a number"),
        ("x (mm)\ty (mm)\n1,200\t0\n600\t0", "row 2: x is \"1,200\", which is ambiguous"),
        ("x (mm);y (mm)\n1.200;0\n600;0", "row 2: x is \"1.200\", which is ambiguous"),
        ("x;y\n600;0\n1.200;0", "row 3: x is \"1.200\", which is ambiguous"),
        ("0,1,2\n0.5,0.0,1.0\n1.5,0.0,1.0", "row 1 is ambiguous"),
        (",0,1\n0,5,7\n1,8,9", "row 2: column 1"),
        ("NaN,0,1\n1.5,2,1", "row 1: \"NaN\" is not a number"),
        ("name,x,y\na,0,0\nb,2,1\nTotal,2,1", "row 4: \"Total\""),
        ("x,y\n1,2\ny,x\n3,4", "row 3 is a second header"),
    ];
    for (text, phrase) in cases {
        let error = parse(text).err().unwrap_or_else(|| panic!("{text} was accepted"));
        assert!(error.contains(phrase), "{text}: {error}");
    }
}

#[test]
fn a_table_beyond_a_limit_is_refused() {
    let cases = [
        ("1,".repeat(2000), "1000 columns"),
        ("1,2\n".repeat(50_000), "10000 points"),
        (("1,".repeat(900) + "\n").repeat(600), "500000 cells"),
    ];
    for (text, phrase) in cases {
        assert!(parse(&text).err().unwrap().contains(phrase), "{phrase}");
    }
    assert_eq!(parse(&format!("1,2{}", ",".repeat(16_000))).unwrap().points.len(), 1);
}

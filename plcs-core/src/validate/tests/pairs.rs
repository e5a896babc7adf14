//! For each rule of the schema, instances that keep it and instances that break it.

/// Valid instances for the pairs to refer to.
pub const STOCK: &str = "
#1=ORGANIZATION($,'o');
#2=VIEW_DEFINITION_CONTEXT('d','s',$); #3=VIEW_DEFINITION_CONTEXT('e','s',$);
#4=PRODUCT_CATEGORY($,'part',$); #5=PRODUCT_CATEGORY_ASSIGNMENT(#4,(#10,#11));
#6=LANGUAGE('en',$); #7=LANGUAGE('sv',$); #8=PRODUCT_CONCEPT('c','n',$,$);
#10=PART('a',$,$); #11=PART('b',$,$); #12=PART_VERSION('1',$,#10); #13=PART_VERSION('1',$,#11);
#14=PART_VIEW_DEFINITION('top',$,$,#2,(),#12); #15=PART_VIEW_DEFINITION('middle',$,$,#2,(),#13);
#16=PART_VIEW_DEFINITION('bottom',$,$,#2,(),#13); #17=PART_VIEW_DEFINITION('aside',$,$,#2,(),#13);
#18=NEXT_ASSEMBLY_USAGE($,$,$,#14,#15,$,$); #19=NEXT_ASSEMBLY_USAGE($,$,$,#15,#16,$,$);
#20=NEXT_ASSEMBLY_USAGE($,$,$,#14,#17,$,$); #21=PROMISSORY_USAGE($,$,$,#14,#15,$,$);
#22=UNIT('u',.F.); #23=TIME_UNIT('s',.T.);
#24=VALUE_WITH_UNIT(#22,ANY_NUMBER_VALUE(0.5)); #25=VALUE_WITH_UNIT(#22,ANY_NUMBER_VALUE(0));
#30=DOCUMENT('d',$,$); #31=DOCUMENT_VERSION('1',$,#30);
#32=DOCUMENT_DEFINITION('a',$,$,#2,(),#31); #33=DOCUMENT_DEFINITION('b',$,$,#2,(),#31);
#34=DIGITAL_FILE('a',$,$); #35=HARDCOPY('b',$,$);
#40=ATTACHMENT_SLOT('a',$,$); #41=ATTACHMENT_SLOT('b',$,$); #42=ATTACHMENT_SLOT_DESIGN('1',$,#40);
#43=ATTACHMENT_SLOT_AS_PLANNED('1',$,#40); #44=ATTACHMENT_SLOT_AS_REALIZED('1',$,#40);
#45=ATTACHMENT_SLOT_AS_PLANNED('1',$,#41); #46=ATTACHMENT_SLOT_AS_REALIZED('1',$,#41);
#50=CARTESIAN_POINT('2d',(0.,0.)); #51=CARTESIAN_POINT('3d',(0.,0.,0.));
#52=DIRECTION('2d',(1.,0.)); #53=DIRECTION('3d',(1.,0.,0.)); #54=CARTESIAN_POINT('1d',(0.));
#55=AXIS_PLACEMENT('2d',#50,#52,#52); #56=AXIS_PLACEMENT('3d',#51,#53,#53);
#57=CARTESIAN_TRANSFORMATION_2D('t',(#52,#52),#50);
#60=ACTIVITY_METHOD('m',$,$,'p'); #61=ACTIVITY('a','n',$,#60);
#62=ACTIVITY_ACTUAL('b','n',$,#60); #63=ACTIVITY_ACTUAL('c','n',$,#60);
#64=SCHEME('s',$,$,'p'); #65=SCHEME_VERSION('v',$,$,'p',#64); #66=SCHEME_ENTRY('e',$,$,'p',#65);
#67=TASK_METHOD('t',$,$,'p',());
#70=CALENDAR_DATE(2024,2,29); #71=DURATION(#23,ANY_NUMBER_VALUE(1.)); #72=TIME_OFFSET(0,$,.EXACT.);
#80=ASSIGNED_PROPERTY($,'p',$,#14); #81=STRING_REPRESENTATION_ITEM('n','v');
#82=REPRESENTATION_CONTEXT('c','document parameters'); #83=REPRESENTATION($,'r',$,#82,(#81));
#84=NUMERICAL_REPRESENTATION_CONTEXT('c','k',(#22),$); #85=REPRESENTATION($,'r',$,#84,(#81));
#86=NUMERICAL_REPRESENTATION_CONTEXT('c','k',$,$); #87=REPRESENTATION($,'r',$,#86,(#81));
";

/// A rule; instances with a hole, `@`; what keeps the rule there; and what breaks it.
pub type Pair = (&'static str, &'static str, &'static str, &'static str);

macro_rules! document_property {
    ($name:literal, $context:literal, $first:literal, $second:literal) => {
        concat!(
            "#100=DOCUMENT_PROPERTY_REPRESENTATION($,",
            $name,
            ",$,",
            $context,
            ",(#101,#102));",
            "#101=DESCRIPTIVE_DOCUMENT_PROPERTY(",
            $first,
            ",'v');",
            "#102=DESCRIPTIVE_DOCUMENT_PROPERTY(",
            $second,
            ",'v');",
            "#103=PROPERTY_REPRESENTATION($,#80,#100,$);"
        )
    };
}

#[rustfmt::skip]
pub const PAIRS: &[Pair] = &[
    ("day_in_month_number.WR1", "#100=CALENDAR_DATE(2024,1,@);", "31", "32"),
    ("day_in_month_number.WR1", "#100=CALENDAR_DATE(2024,1,@);", "1", "0"),
    ("month_in_year_number.WR1", "#100=CALENDAR_DATE(2024,@,1);", "12", "13"),
    ("month_in_year_number.WR1", "#100=CALENDAR_DATE(2024,@,1);", "1", "0"),
    ("hour_in_day.WR1", "#100=LOCAL_TIME(@,$,$,#72);", "23", "24"),
    ("hour_in_day.WR1", "#100=LOCAL_TIME(@,$,$,#72);", "0", "-1"),
    ("minute_in_hour.WR1", "#100=LOCAL_TIME(1,@,$,#72);", "59", "60"),
    ("minute_in_hour.WR1", "#100=LOCAL_TIME(1,@,$,#72);", "0", "-1"),
    ("second_in_minute.WR1", "#100=LOCAL_TIME(1,1,@,#72);", "60.", "60.001"),
    ("second_in_minute.WR1", "#100=LOCAL_TIME(1,1,@,#72);", "0.", "-0.5"),

    ("Activity_happening.WR1", "#100=ACTIVITY_HAPPENING('n',$,#62,@);", "#61", "#63"),
    ("Address.WR1", "#100=ADDRESS('n',$,$,$,$,$,$,$,$,$,$,$,@,'url');", "'telex'", "$"),
    ("Alias_identification.WR1", "#100=ALIAS_IDENTIFICATION('a',*,$,(#1,@));", "#10", "#61"),
    ("Alternate_product_relationship.WR1", "#100=ALTERNATE_PRODUCT_RELATIONSHIP($,$,#10,@,'c');", "#11", "#10"),
    ("Assembly_component_relationship.WR1", "#100=NEXT_ASSEMBLY_USAGE($,$,$,#16,#17,@,$);", "#24", "#25"),
    ("Assembly_relationship_substitution.WR1", "#100=ASSEMBLY_RELATIONSHIP_SUBSTITUTION($,$,#18,@);", "#20", "#19"),
    ("Assembly_relationship_substitution.WR2", "#100=ASSEMBLY_RELATIONSHIP_SUBSTITUTION($,$,#18,@);", "#20", "#18"),
    ("Assigned_document_property.WR1", "#100=ASSIGNED_DOCUMENT_PROPERTY($,*,$,@);", "#34", "#14"),
    ("Attachment_slot_design_to_planned.WR1", "#100=ATTACHMENT_SLOT_DESIGN_TO_PLANNED('i','n',$,#42,@);", "#43", "#45"),
    ("Attachment_slot_design_to_realized.WR1", "#100=ATTACHMENT_SLOT_DESIGN_TO_REALIZED('i','n',$,#42,@);", "#44", "#46"),
    ("Attachment_slot_planned_to_realized.WR1", "#100=ATTACHMENT_SLOT_PLANNED_TO_REALIZED('i','n',$,#43,@);", "#44", "#46"),
    ("Axis_placement.WR1", "#100=AXIS_PLACEMENT('a',@,#52,#52);", "#50", "#54"),
    ("Axis_placement.WR2", "#100=AXIS_PLACEMENT('a',#50,@,#52);", "#52", "#53"),
    ("Axis_placement.WR3", "#100=AXIS_PLACEMENT('a',#50,#52,@);", "#52", "#53"),
    ("Axis_placement_mapping.WR1", "#100=AXIS_PLACEMENT_MAPPING(#55,@);", "#55", "#56"),
    ("Axis_placement_transformation_mapping.WR1", "#100=AXIS_PLACEMENT_TRANSFORMATION_MAPPING(@,#57);", "#55", "#56"),
    ("Axis_placement_transformation_mapping.WR1",
        "#100=AXIS_PLACEMENT_TRANSFORMATION_MAPPING(@,#101); #101=CARTESIAN_TRANSFORMATION_3D('t',(#53,#53,#53),#51);", "#56", "#55"),
    ("Cartesian_transformation_2d.WR1", "#100=CARTESIAN_TRANSFORMATION_2D('t',(@,#52),#50);", "#52", "#53"),
    ("Cartesian_transformation_2d.WR2", "#100=CARTESIAN_TRANSFORMATION_2D('t',(#52,@),#50);", "#52", "#53"),
    ("Cartesian_transformation_2d.WR3", "#100=CARTESIAN_TRANSFORMATION_2D('t',(#52,#52),@);", "#50", "#51"),
    ("Cartesian_transformation_3d.WR1", "#100=CARTESIAN_TRANSFORMATION_3D('t',(@,#53,#53),#51);", "#53", "#52"),
    ("Cartesian_transformation_3d.WR2", "#100=CARTESIAN_TRANSFORMATION_3D('t',(#53,@,#53),#51);", "#53", "#52"),
    ("Cartesian_transformation_3d.WR3", "#100=CARTESIAN_TRANSFORMATION_3D('t',(#53,#53,@),#51);", "#53", "#52"),
    ("Cartesian_transformation_3d.WR4", "#100=CARTESIAN_TRANSFORMATION_3D('t',(#53,#53,#53),@);", "#51", "#50"),
    ("Component_upper_level_identification.WR1", "#100=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,#14,#16,$,$,@,#19);", "#18", "#100"),
    ("Component_upper_level_identification.WR2", "#100=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,@,#16,$,$,#18,#19);", "#14", "#17"),
    ("Component_upper_level_identification.WR3", "#100=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,#14,@,$,$,#18,#19);", "#16", "#17"),
    ("Component_upper_level_identification.WR4", "#100=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,#14,#16,$,$,@,#19);", "#18", "#20"),
    ("Component_upper_level_identification.WR4",
        "#100=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,#14,#16,$,$,#20,#19); #101=VIEW_DEFINITION_USAGE($,$,$,#15,#17); @",
        "", "#102=VIEW_DEFINITION_USAGE($,$,$,#15,#17);"),
    ("Component_upper_level_identification.WR5", "#100=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,#14,#16,$,$,@,#19);", "#18", "#21"),
    ("Context_dependent_unit.WR1", "#100=CONTEXT_DEPENDENT_UNIT(@,.F.);", "'each'", "$"),
    ("Conversion_based_unit.WR1", "#100=(CONVERSION_BASED_UNIT(#24)LENGTH_UNIT()UNIT(@,.F.));", "'foot'", "$"),
    ("Document_definition_relationship.WR1", "#100=DOCUMENT_DEFINITION_RELATIONSHIP('t',$,#32,@);", "#33", "#32"),
    ("Document_location_identification.WR1", "#100=DOCUMENT_LOCATION_IDENTIFICATION('s','t',@,$);", "#32", "#34"),
    ("Document_property_representation.WR1",
        "#100=DOCUMENT_PROPERTY_REPRESENTATION($,'n',$,#82,(#101)); #101=DESCRIPTIVE_DOCUMENT_PROPERTY('n','v'); #102=PROPERTY_REPRESENTATION($,#80,@,$);",
        "#100", "#83"),
    ("Document_property_representation.WR2", document_property!("'n'", "@", "'a'", "'b'"), "#82", "#84"),
    ("Document_property_representation.WR3", document_property!("'document content'", "#82", "'detail level'", "@"), "'geometry type'", "'page count'"),
    ("Document_property_representation.WR3", document_property!("'document format'", "#82", "'data format'", "@"), "'size format'", "'page count'"),
    ("Document_property_representation.WR3", document_property!("'document size'", "#82", "'file size'", "@"), "'page count'", "'size format'"),
    ("Document_property_representation.WR3",
        document_property!("'document creation'", "#82", "'operating system'", "@"), "'creating system'", "'creating interface'"),
    ("Document_property_representation.WR4", document_property!("'n'", "#82", "'a'", "@"), "'b'", "'a'"),
    ("Duration.WR1", "#100=DURATION(@,ANY_NUMBER_VALUE(1.));", "#23", "#22"),
    ("External_geometric_model.WR1",
        "#100=EXTERNAL_GEOMETRIC_MODEL($,'m',$,#101,(#56),$,$,#34); #101=GEOMETRIC_COORDINATE_SPACE('c','external',$,$,@);", "3", "2"),
    ("External_geometric_model.WR2",
        "#100=EXTERNAL_GEOMETRIC_MODEL($,'m',$,#101,(#56),$,$,#34); #101=GEOMETRIC_COORDINATE_SPACE('c',@,$,$,3);", "'external'", "'External'"),
    ("File_location_identification.WR1", "#100=FILE_LOCATION_IDENTIFICATION('s','t',@,$,'e');", "#34", "#32"),
    ("File_relationship.WR1", "#100=FILE_RELATIONSHIP('t',$,#34,@);", "#35", "#34"),
    ("Geometric_coordinate_space.WR1", "#100=GEOMETRIC_COORDINATE_SPACE('c','k',$,$,@); #101=REPRESENTATION($,'r',$,#100,(#81));", "1", "0"),
    ("Make_from_relationship.WR1", "#100=MAKE_FROM_RELATIONSHIP($,$,$,#16,@,$,$);", "#17", "#16"),
    ("Make_from_relationship.WR2", "#100=MAKE_FROM_RELATIONSHIP($,$,$,#16,#17,@,$);", "#24", "#25"),
    ("Measure_item.WR1", "#100=NUMERICAL_ITEM_WITH_UNIT('n',#22,ANY_NUMBER_VALUE(1.)); #101=REPRESENTATION($,'r',$,#82,(@));", "#100", "#81"),
    ("Numerical_item_with_global_unit.WR1",
        "#100=NUMERICAL_ITEM_WITH_GLOBAL_UNIT('n',ANY_NUMBER_VALUE(1.)); #101=PROPERTY_VALUE_REPRESENTATION($,'r',$,@,(#100));", "#84", "#86"),
    ("Numerical_item_with_global_unit.WR1",
        "#100=NUMERICAL_ITEM_WITH_GLOBAL_UNIT('n',ANY_NUMBER_VALUE(1.)); #101=@($,'r',$,#84,(#100));", "PROPERTY_VALUE_REPRESENTATION", "REPRESENTATION"),
    ("Part.WR1", "#100=PART('p',$,$); #101=PRODUCT_CATEGORY($,@,$); #102=PRODUCT_CATEGORY_ASSIGNMENT(#101,(#100));", "'raw material'", "'spare'"),
    ("Part.WR1", "#101=PRODUCT_CATEGORY($,@,$); #102=PRODUCT_CATEGORY_ASSIGNMENT(#101,(#10));", "'part'", "'tool'"),
    ("Product_version_relationship.WR1", "#100=PRODUCT_VERSION_RELATIONSHIP('t',$,#12,@);", "#13", "#12"),
    ("Product_view_definition.WR1", "#100=PART_VIEW_DEFINITION('v',$,$,#2,(@),#12);", "#3", "#3,#2"),
    ("Supplied_part_relationship.WR1", "#100=SUPPLIED_PART_RELATIONSHIP(@,$,#12,#13);", "'supplied document'", "'supplied'"),
    ("Time_interval_with_bounds.WR1", "#100=TIME_INTERVAL_WITH_BOUNDS('i','n',$,#70,@,#71);", "$", "#70"),
    ("Time_interval_with_bounds.WR2", "#100=TIME_INTERVAL_WITH_BOUNDS('i','n',$,$,@,$);", "#70", "$"),
    ("Time_offset.WR1", "#100=TIME_OFFSET(@,$,.AHEAD.);", "23", "24"),
    ("Time_offset.WR1", "#100=TIME_OFFSET(@,$,.AHEAD.);", "0", "-1"),
    ("Time_offset.WR2", "#100=TIME_OFFSET(1,@,.BEHIND.);", "59", "60"),
    ("Time_offset.WR3", "#100=TIME_OFFSET(@,$,.EXACT.);", "0", "1"),
    ("Time_offset.WR3", "#100=TIME_OFFSET(0,@,.EXACT.);", "0", "30"),

    ("Alternate_product_relationship.UR1",
        "#100=ALTERNATE_PRODUCT_RELATIONSHIP($,$,#10,#11,'c'); #101=ALTERNATE_PRODUCT_RELATIONSHIP($,$,@,'d');", "#11,#10", "#10,#11"),
    ("Assembly_relationship_substitution.UR1",
        "#100=ASSEMBLY_RELATIONSHIP_SUBSTITUTION($,$,#18,#20); #101=ASSEMBLY_RELATIONSHIP_SUBSTITUTION($,$,#18,@);", "#21", "#20"),
    ("Assigned_document_property.UR1", "#100=ASSIGNED_DOCUMENT_PROPERTY($,*,$,#34); #101=ASSIGNED_DOCUMENT_PROPERTY($,*,$,@);", "#35", "#34"),
    ("Attribute_translation_assignment.UR1",
        "#100=ATTRIBUTE_TRANSLATION_ASSIGNMENT(#61,'name','a',#6); #101=ATTRIBUTE_TRANSLATION_ASSIGNMENT(#61,'name','b',@);", "#7", "#6"),
    ("Component_upper_level_identification.UR1",
        "#100=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,#14,#16,$,$,#18,#19); #101=NEXT_ASSEMBLY_USAGE($,$,$,#15,#16,$,$);
         #102=COMPONENT_UPPER_LEVEL_IDENTIFICATION($,$,$,#14,#16,$,$,#18,@);", "#101", "#19"),
    ("Item_design_association.UR1",
        "#100=PRODUCT_CONFIGURATION('a','n',$,#8); #101=PRODUCT_CONFIGURATION('b','n',$,#8);
         #102=ITEM_DESIGN_ASSOCIATION(#100,#12); #103=ITEM_DESIGN_ASSOCIATION(@,#12);", "#101", "#100"),
    ("Language.UR1", "#100=LANGUAGE(@,'GB');", "'EN'", r"'\X\65n'"),
    ("Product_concept.UR1", "#100=PRODUCT_CONCEPT(@,'other',$,$);", "'d'", "'c'"),

    ("Breakdown_version.breakdown_of", "#100=BREAKDOWN('b',$,$); #101=BREAKDOWN_VERSION('1',$,#100); @", "#102=BREAKDOWN_OF('i','n',$,#101,#14);", ""),
    ("Descriptive_document_property.valued_characteristic",
        "#100=DOCUMENT_PROPERTY_REPRESENTATION($,'n',$,#82,(#101)); #101=DESCRIPTIVE_DOCUMENT_PROPERTY('n','v');
         #102=PROPERTY_REPRESENTATION($,#80,#100,$); #103=@($,'n',$,#82,(#101)); #104=PROPERTY_REPRESENTATION($,#80,#103,$);",
        "REPRESENTATION", "DOCUMENT_PROPERTY_REPRESENTATION"),
    ("Numerical_document_property.valued_characteristic",
        "#100=@($,'n',$,#82,(#101)); #101=NUMERICAL_DOCUMENT_PROPERTY('n',#22,ANY_NUMBER_VALUE(1.)); #102=PROPERTY_REPRESENTATION($,#80,#100,$);",
        "DOCUMENT_PROPERTY_REPRESENTATION", "REPRESENTATION"),
    ("Product_configuration.corresponding_design",
        "#100=PRODUCT_CONFIGURATION('a','n',$,#8); #101=ITEM_DESIGN_ASSOCIATION(#100,#12); @", "", "#102=ITEM_DESIGN_ASSOCIATION(#100,#13);"),
    ("Representation_context.representations_in_context", "#100=REPRESENTATION_CONTEXT('c','k'); #101=REPRESENTATION($,'r',$,@,(#81));", "#100", "#82"),

    ("document_definition_constraint", "#100=@('v',$,$,#2,(),#31);", "DOCUMENT_DEFINITION", "PRODUCT_VIEW_DEFINITION"),
    ("document_version_constraint", "#100=@('v',$,#30);", "DOCUMENT_VERSION", "PART_VERSION"),
    ("part_version_constraint", "#100=@('v',$,#10);", "PART_VERSION", "DOCUMENT_VERSION"),
    ("part_view_definition_constraint", "#100=@('v',$,$,#2,(),#12);", "PART_VIEW_DEFINITION", "PRODUCT_VIEW_DEFINITION"),
];

/// A narrowed select; a user of it with a hole; and an instance that it admits.
pub const NARROWED_SELECTS: [(&str, &str, &str); 5] = [
    ("document_property_item", "#100=ASSIGNED_DOCUMENT_PROPERTY($,*,$,@);", "#34"),
    ("scheme_entry_item_select", "#100=SCHEME_ENTRY_ASSIGNMENT(#66,(@),'r');", "#61"),
    ("scheme_subject_select", "#100=SCHEME_SUBJECT_ASSIGNMENT(#64,(@),'r');", "#1"),
    ("scheme_version_select", "#100=SCHEME_VERSION_ASSIGNMENT(#65,(@),'r');", "#1"),
    ("task_item", "#100=TASK_METHOD_ASSIGNMENT(#67,(@),'r');", "#10"),
];

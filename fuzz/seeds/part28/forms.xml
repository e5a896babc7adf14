<?xml version="1.0" encoding="ISO-8859-1"?>
<iso_10303_28><t:uos xmlns:t="urn:ap239"><exp:header><name>n</name><time_stamp>2026-01-01T00:00:00</time_stamp><author><name>A</name><address/></author></exp:header>
<t:Person id="ann" First_name="B"><Last_name>A &amp; <![CDATA[b]]>&#10;</Last_name><Middle_names><exp:string-wrapper pos="1">Q</exp:string-wrapper></Middle_names></t:Person>
<t:Alias_identification id="i2"><Identifier>a</Identifier><Role>alias</Role><Items><t:Person ref="ann" xsi:nil="true"/></Items></t:Alias_identification>
<exp:complexEntity id="i3" entities="length_unit conversion_based_unit"><t:Unit><Name>ft</Name><Si_unit>false</Si_unit></t:Unit><t:Conversion_based_unit><Conversion_factor>
<t:Value_with_unit><Unit><t:Unit xsi:type="t:Length_unit"><Name>m</Name><Si_unit>1</Si_unit></t:Unit></Unit><Value_component ref="v"/></t:Value_with_unit></Conversion_factor></t:Conversion_based_unit></exp:complexEntity>
<t:Any_number_value-wrapper id="v">0.3048</t:Any_number_value-wrapper>
<t:Direction><Name/><Coordinates>1 2e-9</Coordinates></t:Direction>
<t:Time_offset id="i7"><Hour_offset>0</Hour_offset><Sense>exact</Sense></t:Time_offset>
</t:uos></iso_10303_28>

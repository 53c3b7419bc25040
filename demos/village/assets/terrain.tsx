<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" tiledversion="1.8.2" name="terrain" tilewidth="16" tileheight="16" tilecount="928" columns="32">
 <image source="terrain.png" width="512" height="464"/>
 <tile id="0">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="1">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="2">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="3">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="4">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="5">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="6">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="7">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="32">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="33">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="34">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="35">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="36">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="37">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="38">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="39">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="40">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="41">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="42">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="43">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="44">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="45">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="46">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="47">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="48">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="49">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="50">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="51">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="52">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="53">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="54">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="64">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="65">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="66">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="67">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="68">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="69">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="70">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="71">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="72">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="73">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="74">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="75">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="76">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="77">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="78">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="79">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="80">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="81">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="82">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="83">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="84">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="85">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="86">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="96">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="97">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="98">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="99">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="100">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="101">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="102">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="103">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="104">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="105">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="106">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="107">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="108">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="109">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="110">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="111">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="112">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="113">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="114">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="115">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="116">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="117">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="118">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="119">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="120">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="121">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="122">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="123">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="124">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="125">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="126">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="127">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="128">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="129">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="130">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="131">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="160">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="161">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="162">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="163">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="164">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="165">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="166">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="167">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="168">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="169">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="170">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="171">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="172">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="173">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="174">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="175">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="176">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="177">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="178">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="179">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="180">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="181">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="182">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="183">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="184">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="185">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="192">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="192" duration="220"/>
   <frame tileid="193" duration="220"/>
   <frame tileid="194" duration="220"/>
   <frame tileid="195" duration="220"/>
  </animation>
 </tile>
 <tile id="193">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="194">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="195">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="196">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="196" duration="220"/>
   <frame tileid="197" duration="220"/>
   <frame tileid="198" duration="220"/>
   <frame tileid="199" duration="220"/>
  </animation>
 </tile>
 <tile id="197">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="198">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="199">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="200">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="200" duration="220"/>
   <frame tileid="201" duration="220"/>
   <frame tileid="202" duration="220"/>
   <frame tileid="203" duration="220"/>
  </animation>
 </tile>
 <tile id="201">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="202">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="203">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="204">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="204" duration="220"/>
   <frame tileid="205" duration="220"/>
   <frame tileid="206" duration="220"/>
   <frame tileid="207" duration="220"/>
  </animation>
 </tile>
 <tile id="205">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="206">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="207">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="208">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="208" duration="220"/>
   <frame tileid="209" duration="220"/>
   <frame tileid="210" duration="220"/>
   <frame tileid="211" duration="220"/>
  </animation>
 </tile>
 <tile id="209">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="210">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="211">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="212">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="212" duration="220"/>
   <frame tileid="213" duration="220"/>
   <frame tileid="214" duration="220"/>
   <frame tileid="215" duration="220"/>
  </animation>
 </tile>
 <tile id="213">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="214">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="215">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="216">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="216" duration="220"/>
   <frame tileid="217" duration="220"/>
   <frame tileid="218" duration="220"/>
   <frame tileid="219" duration="220"/>
  </animation>
 </tile>
 <tile id="217">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="218">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="219">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="220">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="220" duration="220"/>
   <frame tileid="221" duration="220"/>
   <frame tileid="222" duration="220"/>
   <frame tileid="223" duration="220"/>
  </animation>
 </tile>
 <tile id="221">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="222">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="223">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="224">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="224" duration="220"/>
   <frame tileid="225" duration="220"/>
   <frame tileid="226" duration="220"/>
   <frame tileid="227" duration="220"/>
  </animation>
 </tile>
 <tile id="225">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="226">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="227">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="228">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="228" duration="220"/>
   <frame tileid="229" duration="220"/>
   <frame tileid="230" duration="220"/>
   <frame tileid="231" duration="220"/>
  </animation>
 </tile>
 <tile id="229">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="230">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="231">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="232">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="232" duration="220"/>
   <frame tileid="233" duration="220"/>
   <frame tileid="234" duration="220"/>
   <frame tileid="235" duration="220"/>
  </animation>
 </tile>
 <tile id="233">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="234">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="235">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="236">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="236" duration="220"/>
   <frame tileid="237" duration="220"/>
   <frame tileid="238" duration="220"/>
   <frame tileid="239" duration="220"/>
  </animation>
 </tile>
 <tile id="237">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="238">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="239">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="240">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="240" duration="220"/>
   <frame tileid="241" duration="220"/>
   <frame tileid="242" duration="220"/>
   <frame tileid="243" duration="220"/>
  </animation>
 </tile>
 <tile id="241">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="242">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="243">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="244">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="244" duration="220"/>
   <frame tileid="245" duration="220"/>
   <frame tileid="246" duration="220"/>
   <frame tileid="247" duration="220"/>
  </animation>
 </tile>
 <tile id="245">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="246">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="247">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="248">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="248" duration="220"/>
   <frame tileid="249" duration="220"/>
   <frame tileid="250" duration="220"/>
   <frame tileid="251" duration="220"/>
  </animation>
 </tile>
 <tile id="249">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="250">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="251">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="252">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="252" duration="220"/>
   <frame tileid="253" duration="220"/>
   <frame tileid="254" duration="220"/>
   <frame tileid="255" duration="220"/>
  </animation>
 </tile>
 <tile id="253">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="254">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="255">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="256">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="256" duration="220"/>
   <frame tileid="257" duration="220"/>
   <frame tileid="258" duration="220"/>
   <frame tileid="259" duration="220"/>
  </animation>
 </tile>
 <tile id="257">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="258">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="259">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="260">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="260" duration="220"/>
   <frame tileid="261" duration="220"/>
   <frame tileid="262" duration="220"/>
   <frame tileid="263" duration="220"/>
  </animation>
 </tile>
 <tile id="261">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="262">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="263">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="264">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="264" duration="220"/>
   <frame tileid="265" duration="220"/>
   <frame tileid="266" duration="220"/>
   <frame tileid="267" duration="220"/>
  </animation>
 </tile>
 <tile id="265">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="266">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="267">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="268">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="268" duration="220"/>
   <frame tileid="269" duration="220"/>
   <frame tileid="270" duration="220"/>
   <frame tileid="271" duration="220"/>
  </animation>
 </tile>
 <tile id="269">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="270">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="271">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="272">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="272" duration="220"/>
   <frame tileid="273" duration="220"/>
   <frame tileid="274" duration="220"/>
   <frame tileid="275" duration="220"/>
  </animation>
 </tile>
 <tile id="273">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="274">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="275">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="276">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="276" duration="220"/>
   <frame tileid="277" duration="220"/>
   <frame tileid="278" duration="220"/>
   <frame tileid="279" duration="220"/>
  </animation>
 </tile>
 <tile id="277">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="278">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="279">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="280">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="280" duration="220"/>
   <frame tileid="281" duration="220"/>
   <frame tileid="282" duration="220"/>
   <frame tileid="283" duration="220"/>
  </animation>
 </tile>
 <tile id="281">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="282">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="283">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="284">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="284" duration="220"/>
   <frame tileid="285" duration="220"/>
   <frame tileid="286" duration="220"/>
   <frame tileid="287" duration="220"/>
  </animation>
 </tile>
 <tile id="285">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="286">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="287">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="288">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="288" duration="220"/>
   <frame tileid="289" duration="220"/>
   <frame tileid="290" duration="220"/>
   <frame tileid="291" duration="220"/>
  </animation>
 </tile>
 <tile id="289">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="290">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="291">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="292">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="292" duration="220"/>
   <frame tileid="293" duration="220"/>
   <frame tileid="294" duration="220"/>
   <frame tileid="295" duration="220"/>
  </animation>
 </tile>
 <tile id="293">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="294">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="295">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="296">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="296" duration="220"/>
   <frame tileid="297" duration="220"/>
   <frame tileid="298" duration="220"/>
   <frame tileid="299" duration="220"/>
  </animation>
 </tile>
 <tile id="297">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="298">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="299">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="300">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="300" duration="220"/>
   <frame tileid="301" duration="220"/>
   <frame tileid="302" duration="220"/>
   <frame tileid="303" duration="220"/>
  </animation>
 </tile>
 <tile id="301">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="302">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="303">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="304">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="304" duration="220"/>
   <frame tileid="305" duration="220"/>
   <frame tileid="306" duration="220"/>
   <frame tileid="307" duration="220"/>
  </animation>
 </tile>
 <tile id="305">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="306">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="307">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="308">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="308" duration="220"/>
   <frame tileid="309" duration="220"/>
   <frame tileid="310" duration="220"/>
   <frame tileid="311" duration="220"/>
  </animation>
 </tile>
 <tile id="309">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="310">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="311">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="312">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="312" duration="220"/>
   <frame tileid="313" duration="220"/>
   <frame tileid="314" duration="220"/>
   <frame tileid="315" duration="220"/>
  </animation>
 </tile>
 <tile id="313">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="314">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="315">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="320">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="320" duration="220"/>
   <frame tileid="321" duration="220"/>
   <frame tileid="322" duration="220"/>
   <frame tileid="323" duration="220"/>
  </animation>
 </tile>
 <tile id="321">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="322">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="323">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="324">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="324" duration="220"/>
   <frame tileid="325" duration="220"/>
   <frame tileid="326" duration="220"/>
   <frame tileid="327" duration="220"/>
  </animation>
 </tile>
 <tile id="325">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="326">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="327">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="328">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="328" duration="220"/>
   <frame tileid="329" duration="220"/>
   <frame tileid="330" duration="220"/>
   <frame tileid="331" duration="220"/>
  </animation>
 </tile>
 <tile id="329">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="330">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="331">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="332">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="332" duration="220"/>
   <frame tileid="333" duration="220"/>
   <frame tileid="334" duration="220"/>
   <frame tileid="335" duration="220"/>
  </animation>
 </tile>
 <tile id="333">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="334">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="335">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="336">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="336" duration="220"/>
   <frame tileid="337" duration="220"/>
   <frame tileid="338" duration="220"/>
   <frame tileid="339" duration="220"/>
  </animation>
 </tile>
 <tile id="337">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="338">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="339">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="340">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="340" duration="220"/>
   <frame tileid="341" duration="220"/>
   <frame tileid="342" duration="220"/>
   <frame tileid="343" duration="220"/>
  </animation>
 </tile>
 <tile id="341">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="342">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="343">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="344">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="344" duration="220"/>
   <frame tileid="345" duration="220"/>
   <frame tileid="346" duration="220"/>
   <frame tileid="347" duration="220"/>
  </animation>
 </tile>
 <tile id="345">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="346">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="347">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="348">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="348" duration="220"/>
   <frame tileid="349" duration="220"/>
   <frame tileid="350" duration="220"/>
   <frame tileid="351" duration="220"/>
  </animation>
 </tile>
 <tile id="349">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="350">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="351">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="352">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="352" duration="220"/>
   <frame tileid="353" duration="220"/>
   <frame tileid="354" duration="220"/>
   <frame tileid="355" duration="220"/>
  </animation>
 </tile>
 <tile id="353">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="354">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="355">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="356">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="356" duration="220"/>
   <frame tileid="357" duration="220"/>
   <frame tileid="358" duration="220"/>
   <frame tileid="359" duration="220"/>
  </animation>
 </tile>
 <tile id="357">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="358">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="359">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="360">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="360" duration="220"/>
   <frame tileid="361" duration="220"/>
   <frame tileid="362" duration="220"/>
   <frame tileid="363" duration="220"/>
  </animation>
 </tile>
 <tile id="361">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="362">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="363">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="364">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="364" duration="220"/>
   <frame tileid="365" duration="220"/>
   <frame tileid="366" duration="220"/>
   <frame tileid="367" duration="220"/>
  </animation>
 </tile>
 <tile id="365">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="366">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="367">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="368">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="368" duration="220"/>
   <frame tileid="369" duration="220"/>
   <frame tileid="370" duration="220"/>
   <frame tileid="371" duration="220"/>
  </animation>
 </tile>
 <tile id="369">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="370">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="371">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="372">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="372" duration="220"/>
   <frame tileid="373" duration="220"/>
   <frame tileid="374" duration="220"/>
   <frame tileid="375" duration="220"/>
  </animation>
 </tile>
 <tile id="373">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="374">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="375">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="376">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="376" duration="220"/>
   <frame tileid="377" duration="220"/>
   <frame tileid="378" duration="220"/>
   <frame tileid="379" duration="220"/>
  </animation>
 </tile>
 <tile id="377">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="378">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="379">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="380">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="380" duration="220"/>
   <frame tileid="381" duration="220"/>
   <frame tileid="382" duration="220"/>
   <frame tileid="383" duration="220"/>
  </animation>
 </tile>
 <tile id="381">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="382">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="383">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="384">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="385">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="386">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="387">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="388">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="389">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="390">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="391">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="392">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="393">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="394">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="395">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="396">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="397">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="398">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="399">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="400">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="401">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="402">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="403">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="404">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="405">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="416">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="417">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="418">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="419">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="420">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="421">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="422">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="423">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="424">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="425">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="426">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="427">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="428">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="429">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="430">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="431">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="448">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="448" duration="560"/>
   <frame tileid="449" duration="560"/>
  </animation>
 </tile>
 <tile id="449">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="450">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="450" duration="700"/>
   <frame tileid="451" duration="700"/>
  </animation>
 </tile>
 <tile id="451">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="452">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="452" duration="560"/>
   <frame tileid="453" duration="560"/>
  </animation>
 </tile>
 <tile id="453">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="454">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="454" duration="700"/>
   <frame tileid="455" duration="700"/>
  </animation>
 </tile>
 <tile id="455">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="456">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="456" duration="560"/>
   <frame tileid="457" duration="560"/>
  </animation>
 </tile>
 <tile id="457">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="458">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="458" duration="700"/>
   <frame tileid="459" duration="700"/>
  </animation>
 </tile>
 <tile id="459">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="460">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="460" duration="560"/>
   <frame tileid="461" duration="560"/>
  </animation>
 </tile>
 <tile id="461">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="462">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="462" duration="700"/>
   <frame tileid="463" duration="700"/>
  </animation>
 </tile>
 <tile id="463">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="464">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="464" duration="560"/>
   <frame tileid="465" duration="560"/>
  </animation>
 </tile>
 <tile id="465">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="466">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
  <animation>
   <frame tileid="466" duration="700"/>
   <frame tileid="467" duration="700"/>
  </animation>
 </tile>
 <tile id="467">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="468">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
  <animation>
   <frame tileid="468" duration="640"/>
   <frame tileid="469" duration="640"/>
  </animation>
 </tile>
 <tile id="469">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="470">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
  <animation>
   <frame tileid="470" duration="640"/>
   <frame tileid="471" duration="640"/>
  </animation>
 </tile>
 <tile id="471">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="472">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
  <animation>
   <frame tileid="472" duration="640"/>
   <frame tileid="473" duration="640"/>
  </animation>
 </tile>
 <tile id="473">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="474">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="475">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="476">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="477">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="478">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="479">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="480">
  <properties>
   <property name="cost" type="float" value="3"/>
  </properties>
 </tile>
 <tile id="482">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="483">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="484">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="484" duration="800"/>
   <frame tileid="485" duration="800"/>
  </animation>
 </tile>
 <tile id="485">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="486">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="486" duration="900"/>
   <frame tileid="487" duration="900"/>
  </animation>
 </tile>
 <tile id="487">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="488">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="488" duration="700"/>
   <frame tileid="489" duration="700"/>
  </animation>
 </tile>
 <tile id="489">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="490">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="490" duration="220"/>
   <frame tileid="491" duration="220"/>
   <frame tileid="492" duration="220"/>
   <frame tileid="493" duration="220"/>
  </animation>
 </tile>
 <tile id="491">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="492">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="493">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="494">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="494" duration="380"/>
   <frame tileid="495" duration="380"/>
   <frame tileid="496" duration="380"/>
   <frame tileid="497" duration="380"/>
  </animation>
 </tile>
 <tile id="495">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="496">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="497">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="498">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
  <animation>
   <frame tileid="498" duration="130"/>
   <frame tileid="499" duration="130"/>
   <frame tileid="500" duration="130"/>
   <frame tileid="501" duration="130"/>
  </animation>
 </tile>
 <tile id="499">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="500">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="501">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="502">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
  <animation>
   <frame tileid="502" duration="480"/>
   <frame tileid="503" duration="480"/>
   <frame tileid="504" duration="480"/>
  </animation>
 </tile>
 <tile id="503">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="504">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="505">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
  <animation>
   <frame tileid="505" duration="480"/>
   <frame tileid="506" duration="480"/>
   <frame tileid="507" duration="480"/>
  </animation>
 </tile>
 <tile id="506">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="507">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="508">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="509">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="510">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="511">
  <properties>
   <property name="cost" type="float" value="8"/>
  </properties>
 </tile>
 <tile id="512">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="513">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="514">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="515">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="516">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="517">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="518">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="519">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="520">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="521">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="522">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="523">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="524">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="525">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="526">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="527">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="528">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="529">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="530">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="531">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="532">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="533">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="534">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="535">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="536">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="537">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="538">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="539">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="540">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="541">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="542">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="543">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="544">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="545">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="546">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="547">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="548">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="549">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="550">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="551">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="552">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="553">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="554">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="555">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="556">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="557">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="558">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="559">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="560">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="561">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="562">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="563">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="564">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="565">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="566">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="567">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="568">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="569">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <tile id="570">
  <properties>
   <property name="cost" type="float" value="1"/>
  </properties>
 </tile>
 <wangsets>
  <wangset name="Sunlit grass" type="corner" tile="-1">
   <wangcolor name="Sunlit grass" color="#9ac055" tile="-1" probability="1"/>
   <wangtile tileid="32" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="33" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="34" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="35" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="36" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="37" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="38" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="39" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="40" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="41" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="42" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="43" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="44" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="45" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="46" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="47" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="48" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="49" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="50" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="51" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="52" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="53" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="54" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
  <wangset name="Long grass" type="corner" tile="-1">
   <wangcolor name="Long grass" color="#78ab4f" tile="-1" probability="1"/>
   <wangtile tileid="64" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="65" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="66" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="67" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="68" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="69" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="70" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="71" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="72" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="73" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="74" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="75" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="76" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="77" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="78" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="79" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="80" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="81" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="82" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="83" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="84" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="85" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="86" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
  <wangset name="Dirt" type="corner" tile="-1">
   <wangcolor name="Dirt" color="#d9b173" tile="-1" probability="1"/>
   <wangtile tileid="96" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="97" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="98" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="99" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="100" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="101" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="102" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="103" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="104" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="105" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="106" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="107" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="108" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="109" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="110" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="111" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="112" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="113" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="114" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="115" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="116" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="117" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="118" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="119" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="120" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="121" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="122" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="123" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="124" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="125" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="126" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="127" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="128" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="129" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="130" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="131" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
  <wangset name="Cobbles" type="corner" tile="-1">
   <wangcolor name="Cobbles" color="#d0bfa8" tile="-1" probability="1"/>
   <wangtile tileid="160" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="161" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="162" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="163" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="164" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="165" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="166" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="167" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="168" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="169" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="170" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="171" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="172" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="173" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="174" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="175" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="176" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="177" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="178" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="179" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="180" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="181" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="182" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="183" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="184" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="185" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
  <wangset name="Water" type="corner" tile="-1">
   <wangcolor name="Water" color="#429bab" tile="-1" probability="1"/>
   <wangtile tileid="192" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="196" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="200" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="204" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="208" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="212" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="216" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="220" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="224" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="228" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="232" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="236" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="240" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="244" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="248" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="252" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="256" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="260" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="264" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="268" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="272" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="276" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="280" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="284" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="288" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="292" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="296" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="300" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="304" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="308" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="312" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
  <wangset name="Deep water" type="corner" tile="-1">
   <wangcolor name="Deep water" color="#357f9e" tile="-1" probability="1"/>
   <wangtile tileid="320" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="324" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="328" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="332" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="336" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="340" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="344" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="348" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="352" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="356" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="360" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="364" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="368" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="372" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="376" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="380" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
  <wangset name="Thicket" type="corner" tile="-1">
   <wangcolor name="Thicket" color="#234c4a" tile="-1" probability="1"/>
   <wangtile tileid="384" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="385" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="386" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="387" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="388" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="389" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="390" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="391" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="392" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="393" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="394" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="395" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="396" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="397" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="398" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="399" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="400" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="401" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="402" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="403" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="404" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="405" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
  <wangset name="Tilled soil" type="corner" tile="-1">
   <wangcolor name="Tilled soil" color="#8a5542" tile="-1" probability="1"/>
   <wangtile tileid="416" wangid="0,0,0,0,0,0,0,1"/>
   <wangtile tileid="417" wangid="0,1,0,0,0,0,0,0"/>
   <wangtile tileid="418" wangid="0,1,0,0,0,0,0,1"/>
   <wangtile tileid="419" wangid="0,0,0,0,0,1,0,0"/>
   <wangtile tileid="420" wangid="0,0,0,0,0,1,0,1"/>
   <wangtile tileid="421" wangid="0,1,0,0,0,1,0,0"/>
   <wangtile tileid="422" wangid="0,1,0,0,0,1,0,1"/>
   <wangtile tileid="423" wangid="0,0,0,1,0,0,0,0"/>
   <wangtile tileid="424" wangid="0,0,0,1,0,0,0,1"/>
   <wangtile tileid="425" wangid="0,1,0,1,0,0,0,0"/>
   <wangtile tileid="426" wangid="0,1,0,1,0,0,0,1"/>
   <wangtile tileid="427" wangid="0,0,0,1,0,1,0,0"/>
   <wangtile tileid="428" wangid="0,0,0,1,0,1,0,1"/>
   <wangtile tileid="429" wangid="0,1,0,1,0,1,0,0"/>
   <wangtile tileid="430" wangid="0,1,0,1,0,1,0,1"/>
   <wangtile tileid="431" wangid="0,1,0,1,0,1,0,1"/>
  </wangset>
 </wangsets>
</tileset>

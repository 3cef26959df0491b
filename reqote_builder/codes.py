"""Names for the codes of the product list. A member builds exactly what its digits build.

A member's docstring says what you get, and VS Code shows it on hover. `products[member]` has the
same as its `description`, and tells who may order it at which kind of location.
"""

# scripts/describe_products.py writes the docstrings of the members, from market/descriptions.toml.

from enum import StrEnum

__all__ = [
    "EsaBackendProduct",
    "EsaGatewayProduct",
    "GatewayProduct",
    "Quantity",
    "TechnologyProduct",
]


class EsaBackendProduct(StrEnum):
    """For `esa_values().backend_values(...)`: the MSB sends files (chapter 4.6.1).

    RAW values are as the meter gave them. The MSB has checked and completed the others. An MSB may
    refuse most of these products, and each member says so. OPTIONAL marks just those for which
    every MSB must offer the same values, under the name without that word.
    """

    MARKET_LOCATION_LOAD_PROFILE = "9991000003056"
    """Active energy consumed or generated in each quarter hour, checked, usually daily by 11:00.
    Every MSB must offer it.

    ESA, Marktlokation Wirkarbeit Lastgang Verbrauch oder Erzeugung 1/4 stündlich, aufbereitete
    Daten
    """
    MARKET_LOCATION_LOAD_PROFILE_OPTIONAL = "9991000000747"
    """Active energy consumed or generated in each quarter hour, checked, usually daily by 11:00.
    An MSB may refuse it.

    ESA, Marktlokation Wirkarbeit Lastgang Verbrauch oder Erzeugung 1/4 stündlich, aufbereitete
    Daten
    """
    MARKET_LOCATION_REACTIVE_LOAD_PROFILE = "9991000001539"
    """Reactive energy of each quarter hour, checked, usually daily by 11:00 (expired on
    2024-01-01). An MSB may refuse it.

    ESA, Marktlokation Blindarbeit Lastgang 1/4 stündlich, aufbereitete Daten
    """
    MARKET_LOCATION_ENERGY = "9991000003147"
    """One checked amount of energy for each period for which the supplier and the grid operator
    get one for billing. Every MSB must offer it.

    ESA, Marktlokation, Energiemenge, aufbereitete Daten
    """
    MARKET_LOCATION_READINGS_RAW = "9991000001513"
    """The meter reading for consumption or generation at each quarter hour, unchecked, daily by
    09:30. An MSB may refuse it.

    ESA, Marktlokation Zählerstandsgang Verbrauch / Erzeugung 1/4 stündlich, Rohdaten
    """
    METERING_LOCATION_CONSUMPTION_LOAD_PROFILE = "9991000000771"
    """Active energy consumed in each quarter hour, checked, usually daily by 11:00, or 12:00 for
    an RLM meter. Every MSB must offer it.

    ESA, Messlokation Wirkarbeit Lastgang Verbrauch 1/4 stündlich, aufbereitete Daten
    """
    METERING_LOCATION_GENERATION_LOAD_PROFILE = "9991000000789"
    """Active energy generated in each quarter hour, checked, usually daily by 11:00, or 12:00 for
    an RLM meter. Every MSB must offer it.

    ESA, Messlokation Wirkarbeit Lastgang Erzeugung 1/4 stündlich, aufbereitete Daten
    """
    METERING_LOCATION_CONSUMPTION_LOAD_PROFILE_RAW = "9991000000416"
    """Active energy consumed in each quarter hour, unchecked, daily by 09:30. An MSB may refuse
    it.

    ESA, Messlokation Wirkarbeit Lastgang Verbrauch 1/4 stündlich, Rohdaten
    """
    METERING_LOCATION_GENERATION_LOAD_PROFILE_RAW = "9991000000424"
    """Active energy generated in each quarter hour, unchecked, daily by 09:30. An MSB may refuse
    it.

    ESA, Messlokation Wirkarbeit Lastgang Erzeugung 1/4 stündlich, Rohdaten
    """
    METERING_LOCATION_REACTIVE_CONSUMPTION_LOAD_PROFILE = "9991000000797"
    """Reactive energy of consumption in each quarter hour, checked, usually daily by 11:00, or
    12:00 for an RLM meter. An MSB may refuse it.

    ESA, Messlokation Blindarbeit Lastgang Verbrauch 1/4 stündlich, aufbereitete Daten
    """
    METERING_LOCATION_REACTIVE_GENERATION_LOAD_PROFILE = "9991000000804"
    """Reactive energy of generation in each quarter hour, checked, usually daily by 11:00, or
    12:00 for an RLM meter. An MSB may refuse it.

    ESA, Messlokation Blindarbeit Lastgang Erzeugung 1/4 stündlich, aufbereitete Daten
    """
    METERING_LOCATION_REACTIVE_CONSUMPTION_LOAD_PROFILE_RAW = "9991000000458"
    """Reactive energy of consumption in each quarter hour, unchecked, daily by 09:30. An MSB may
    refuse it.

    ESA, Messlokation Blindarbeit Lastgang Verbrauch 1/4 stündlich, Rohdaten
    """
    METERING_LOCATION_REACTIVE_GENERATION_LOAD_PROFILE_RAW = "9991000000466"
    """Reactive energy of generation in each quarter hour, unchecked, daily by 09:30. An MSB may
    refuse it.

    ESA, Messlokation Blindarbeit Lastgang Erzeugung 1/4 stündlich, Rohdaten
    """
    METERING_LOCATION_CONSUMPTION_READINGS_RAW = "9991000001521"
    """The meter reading for consumption at each quarter hour, unchecked, daily by 09:30. An MSB
    may refuse it.

    ESA, Messlokation Zählerstandsgang Verbrauch 1/4 stündlich, Rohdaten
    """
    METERING_LOCATION_GENERATION_READINGS_RAW = "9991000001505"
    """The meter reading for generation at each quarter hour, unchecked, daily by 09:30. An MSB may
    refuse it.

    ESA, Messlokation Zählerstandsgang Erzeugung 1/4 stündlich, Rohdaten
    """
    TRANCHE_LOAD_PROFILE = "9991000003064"
    """Active energy generated in each quarter hour, checked, usually daily by 11:00. Every MSB
    must offer it.

    ESA, Tranche Wirkarbeit Lastgang Erzeugung 1/4 stündlich, aufbereitete Daten
    """
    TRANCHE_LOAD_PROFILE_OPTIONAL = "9991000000755"
    """Active energy generated in each quarter hour, checked, usually daily by 11:00. An MSB may
    refuse it.

    ESA, Tranche Wirkarbeit Lastgang Erzeugung 1/4 stündlich, aufbereitete Daten
    """
    GRID_LOCATION_REACTIVE_LOAD_PROFILE = "9991000000763"
    """Reactive energy of each quarter hour, checked, usually daily by 11:00. An MSB may refuse it.

    ESA, Netzlokation Blindarbeit Lastgang 1/4 stündlich, aufbereitete Daten
    """


class EsaGatewayProduct(StrEnum):
    """For `esa_values().gateway_values(...)`: from the smart meter gateway (chapter 4.6.2)."""

    CONSUMPTION_LOAD_PROFILE = "9991000003121"
    """Active energy consumed in each quarter hour, from the gateway daily by 09:30. Every MSB must
    offer it.

    ESA, Messlokation Wirkarbeit Lastgang Verbrauch 1/4 stündlich aus dem SMGW, Rohdaten
    """
    GENERATION_LOAD_PROFILE = "9991000003139"
    """Active energy generated in each quarter hour, from the gateway daily by 09:30. Every MSB
    must offer it.

    ESA, Messlokation Wirkarbeit Lastgang Erzeugung 1/4 stündlich aus dem SMGW, Rohdaten
    """
    CONSUMPTION_LOAD_PROFILE_OPTIONAL = "9991000000432"
    """Active energy consumed in each quarter hour, unchecked, from the gateway daily by 09:30. An
    MSB may refuse it.

    ESA, Messlokation Wirkarbeit Lastgang Verbrauch 1/4 stündlich aus dem SMGW
    """
    GENERATION_LOAD_PROFILE_OPTIONAL = "9991000000440"
    """Active energy generated in each quarter hour, unchecked, from the gateway daily by 09:30. An
    MSB may refuse it.

    ESA, Messlokation Wirkarbeit Lastgang Erzeugung 1/4 stündlich aus dem SMGW
    """
    REACTIVE_CONSUMPTION_LOAD_PROFILE = "9991000000474"
    """Reactive energy of consumption in each quarter hour, unchecked, from the gateway daily by
    09:30. An MSB may refuse it.

    ESA, Messlokation Blindarbeit Lastgang Verbrauch 1/4 stündlich aus dem SMGW
    """
    REACTIVE_GENERATION_LOAD_PROFILE = "9991000000482"
    """Reactive energy of generation in each quarter hour, unchecked, from the gateway daily by
    09:30. An MSB may refuse it.

    ESA, Messlokation Blindarbeit Lastgang Erzeugung 1/4 stündlich aus dem SMGW
    """
    FEED_IN_EVERY_MINUTE = "9991000001183"
    """The active power being fed in, in total and per phase, every minute. An MSB may refuse it.

    Messlokation, Ist-Einspeisung, 1 Min.
    """
    FEED_IN_EVERY_15_MINUTES = "9991000001191"
    """The active power being fed in, in total and per phase, every 15 minutes. An MSB may refuse
    it.

    Messlokation, Ist-Einspeisung, 15 Min.
    """
    FEED_IN_ONCE = "9991000001208"
    """The active power being fed in, in total and per phase, a single time. An MSB may refuse it.

    Messlokation, Ist-Einspeisung, zur einmaligen Übermittlung
    """
    FEED_IN_THRESHOLD = "9991000001216"
    """The active power being fed in, in total and per phase, by the minute when a limit is
    crossed. An MSB may refuse it.

    Messlokation, Ist-Einspeisung, Schwellwert
    """
    VALUE_ADDED_EVERY_MINUTE = "9991000001224"
    """Active power, and active and reactive energy in both directions, every minute. An MSB may
    refuse it.

    Messlokation, Mehrwertdienste, 1 Min.
    """
    VALUE_ADDED_EVERY_15_MINUTES = "9991000001232"
    """Active power, and active and reactive energy in both directions, every 15 minutes. An MSB
    may refuse it.

    Messlokation, Mehrwertdienste, 15 Min.
    """
    VALUE_ADDED_ONCE = "9991000001240"
    """Active power, and active and reactive energy in both directions, a single time. An MSB may
    refuse it.

    Messlokation, Mehrwertdienste, zur einmaligen Übermittlung
    """
    VALUE_ADDED_THRESHOLD = "9991000001258"
    """Active power, and active and reactive energy in both directions, by the minute when a limit
    is crossed. An MSB may refuse it.

    Messlokation, Mehrwertdienste, Schwellwert
    """


class GatewayProduct(StrEnum):
    """For `configuration(...).gateway_values(...)`, by an NB or an LF (chapter 4.4)."""

    GRID_STATE_EVERY_MINUTE = "9991000000812"
    """Voltage, current, active power, frequency and phase angles, every minute.

    Messlokation, Netzzustandsdaten, 1 Min.
    """
    GRID_STATE_EVERY_10_MINUTES = "9991000000820"
    """Voltage, current, active power, frequency and phase angles, every 10 minutes.

    Messlokation, Netzzustandsdaten, 10 Min.
    """
    GRID_STATE_EVERY_15_MINUTES = "9991000000838"
    """Voltage, current, active power, frequency and phase angles, every 15 minutes.

    Messlokation, Netzzustandsdaten, 15 Min.
    """
    GRID_STATE_ONCE = "9991000000846"
    """Voltage, current, active power, frequency and phase angles, a single time.

    Messlokation, Netzzustandsdaten, zur einmaligen Übermittlung
    """
    GRID_STATE_DAILY_PER_MINUTE = "9991000000854"
    """Voltage, current, active power, frequency and phase angles of each minute, sent daily.

    Messlokation, Netzzustandsdaten, täglich, Erfassungsintervall 1 Min.
    """
    GRID_STATE_DAILY_PER_15_MINUTES = "9991000001547"
    """Voltage, current, active power, frequency and phase angles of each quarter hour, sent daily.

    Messlokation, Netzzustandsdaten, täglich, Erfassungsintervall 15 Min.
    """
    GRID_STATE_VOLTAGE = "9991000000862"
    """Only the voltage of the three phases, every minute.

    Messlokation, Netzzustandsdaten, Spannung
    """
    GRID_STATE_THRESHOLD = "9991000000870"
    """Voltage, current, active power, frequency and phase angles, by the minute when a limit is
    crossed.

    Messlokation, Netzzustandsdaten, Schwellwert
    """
    FEED_IN_EVERY_MINUTE = "9991000000888"
    """The active power being fed in, in total and per phase, every minute.

    Messlokation, Ist-Einspeisung, 1 Min.
    """
    FEED_IN_EVERY_15_MINUTES = "9991000000896"
    """The active power being fed in, in total and per phase, every 15 minutes.

    Messlokation, Ist-Einspeisung, 15 Min.
    """
    FEED_IN_ONCE = "9991000000903"
    """The active power being fed in, in total and per phase, a single time.

    Messlokation, Ist-Einspeisung, zur einmaligen Übermittlung
    """
    FEED_IN_THRESHOLD = "9991000000911"
    """The active power being fed in, in total and per phase, by the minute when a limit is
    crossed.

    Messlokation, Ist-Einspeisung, Schwellwert
    """
    VALUE_ADDED_EVERY_MINUTE = "9991000000929"
    """Active power, and active and reactive energy in both directions, every minute.

    Messlokation, Mehrwertdienste, 1 Min.
    """
    VALUE_ADDED_EVERY_15_MINUTES = "9991000000937"
    """Active power, and active and reactive energy in both directions, every 15 minutes.

    Messlokation, Mehrwertdienste, 15 Min.
    """
    VALUE_ADDED_ONCE = "9991000000945"
    """Active power, and active and reactive energy in both directions, a single time.

    Messlokation, Mehrwertdienste, zur einmaligen Übermittlung
    """
    VALUE_ADDED_THRESHOLD = "9991000000953"
    """Active power, and active and reactive energy in both directions, by the minute when a limit
    is crossed.

    Messlokation, Mehrwertdienste, Schwellwert
    """
    CLS_HKS3 = "9991000001430"
    """A direct channel through the gateway, opened on demand (scenario HKS3), without values.

    CLS-HKS3
    """
    CLS_HKS4 = "9991000001448"
    """A direct channel through the gateway, opened on demand (scenario HKS4), without values.

    CLS-HKS4
    """
    CLS_HKS5 = "9991000001456"
    """A direct channel through the gateway, opened at intervals (scenario HKS5), without values.

    CLS-HKS5
    """


class TechnologyProduct(StrEnum):
    """For `technology_change(...).products(...)` (chapter 7.1)."""

    SMART_METER = "9991000002305"
    """The MSB fits a smart metering system.

    Einbau iMS
    """
    CONVENTIONAL_RLM_METER = "9991000002313"
    """The MSB fits a conventional meter that records a load profile.

    Einbau kME / rLM
    """
    TRANSFORMER = "9991000002321"
    """The MSB fits an instrument transformer.

    Einbau Wandler
    """
    FURTHER_FLOW_DIRECTION = "9991000002339"
    """The MSB meters the other direction of flow as well.

    weitere Energieflussrichtung
    """
    CHECK_METERING = "9991000002347"
    """The MSB fits a second meter for comparison.

    Vergleichsmessung
    """
    METERING_LEVEL_CHANGE = "9991000002355"
    """The MSB meters at another voltage level.

    Änderung der Messebene
    """
    CONTROL_BOX_AT_RESOURCE = "9991000002363"
    """The MSB fits a control box for a Steuerbare Ressource.

    Einbau einer Steuerbox
    """
    CONTROL_BOX_AT_GRID_LOCATION = "9991000002389"
    """The MSB fits a control box for a Netzlokation.

    Einbau einer Steuerbox
    """
    FURTHER_RESOURCE_AT_CONTROL_BOX = "9991000002371"
    """The MSB connects a further device to a control box.

    Anschluss weiterer Technischer Ressource an die Steuerbare Ressource der Steuerbox
    """


class Quantity(StrEnum):
    """For `Threshold(position=...)`: what a threshold watches, and in which unit (chapter 4.7)."""

    FEED_IN_POWER = "9991000001274"
    """Feed-in power, in total, in kW.

    Momentan-Einspeisewirkleistung P ges
    """
    FEED_IN_POWER_L1 = "9991000001282"
    """Feed-in power on phase L1, in kW.

    Momentan-Einspeisewirkleistung P 1
    """
    FEED_IN_POWER_L2 = "9991000001290"
    """Feed-in power on phase L2, in kW.

    Momentan-Einspeisewirkleistung P 2
    """
    FEED_IN_POWER_L3 = "9991000001307"
    """Feed-in power on phase L3, in kW.

    Momentan-Einspeisewirkleistung P 3
    """
    ACTIVE_POWER = "9991000000961"
    """Active power, in total, in kW.

    Momentan-Wirkleistung P ges
    """
    ACTIVE_POWER_L1 = "9991000000979"
    """Active power on phase L1, in kW.

    Momentan-Wirkleistung P 1
    """
    ACTIVE_POWER_L2 = "9991000000987"
    """Active power on phase L2, in kW.

    Momentan-Wirkleistung P 2
    """
    ACTIVE_POWER_L3 = "9991000000995"
    """Active power on phase L3, in kW.

    Momentan-Wirkleistung P 3
    """
    CURRENT_L1 = "9991000001000"
    """Current on phase L1, in A.

    Strommesswert zu L 1
    """
    CURRENT_L2 = "9991000001018"
    """Current on phase L2, in A.

    Strommesswert zu L 2
    """
    CURRENT_L3 = "9991000001026"
    """Current on phase L3, in A.

    Strommesswert zu L 3
    """
    FREQUENCY = "9991000001034"
    """Frequency, in Hz.

    Frequenz
    """
    PHASE_ANGLE_U2_U1 = "9991000001042"
    """Phase angle between the voltages of L2 and L1, in cos phi.

    Phasenwinkel U-L2 zu U-L1
    """
    PHASE_ANGLE_U3_U1 = "9991000001050"
    """Phase angle between the voltages of L3 and L1, in cos phi.

    Phasenwinkel U-L3 zu U-L1
    """
    PHASE_ANGLE_I1_U1 = "9991000001068"
    """Phase angle between current and voltage on L1, in cos phi.

    Phasenwinkel I-L1 zu U-L1
    """
    PHASE_ANGLE_I2_U2 = "9991000001076"
    """Phase angle between current and voltage on L2, in cos phi.

    Phasenwinkel I-L2 zu U-L2
    """
    PHASE_ANGLE_I3_U3 = "9991000001084"
    """Phase angle between current and voltage on L3, in cos phi.

    Phasenwinkel I-L3 zu U-L3
    """
    VOLTAGE_L1 = "9991000001092"
    """Voltage on phase L1, in V.

    Spannungsmesswert zu L1
    """
    VOLTAGE_L2 = "9991000001109"
    """Voltage on phase L2, in V.

    Spannungsmesswert zu L2
    """
    VOLTAGE_L3 = "9991000001266"
    """Voltage on phase L3, in V.

    Spannungsmesswert zu L3
    """
    ENERGY_IMPORT = "9991000001315"
    """Active energy drawn from the grid, in total, in kWh.

    Wirkarbeit in Richtung A+
    """
    ENERGY_IMPORT_L1 = "9991000001323"
    """Active energy drawn from the grid on phase L1, in kWh.

    Wirkarbeit in Richtung A+ L1
    """
    ENERGY_IMPORT_L2 = "9991000001331"
    """Active energy drawn from the grid on phase L2, in kWh.

    Wirkarbeit in Richtung A+ L2
    """
    ENERGY_IMPORT_L3 = "9991000001349"
    """Active energy drawn from the grid on phase L3, in kWh.

    Wirkarbeit in Richtung A+ L3
    """
    ENERGY_EXPORT = "9991000001357"
    """Active energy fed into the grid, in total, in kWh.

    Wirkarbeit in Richtung A-
    """
    ENERGY_EXPORT_L1 = "9991000001365"
    """Active energy fed into the grid on phase L1, in kWh.

    Wirkarbeit in Richtung A- L1
    """
    ENERGY_EXPORT_L2 = "9991000001373"
    """Active energy fed into the grid on phase L2, in kWh.

    Wirkarbeit in Richtung A- L2
    """
    ENERGY_EXPORT_L3 = "9991000001381"
    """Active energy fed into the grid on phase L3, in kWh.

    Wirkarbeit in Richtung A- L3
    """
    REACTIVE_ENERGY_R1 = "9991000001399"
    """Reactive energy in quadrant 1, in kvarh.

    Blindarbeit in Richtung R1
    """
    REACTIVE_ENERGY_R2 = "9991000001406"
    """Reactive energy in quadrant 2, in kvarh.

    Blindarbeit in Richtung R2
    """
    REACTIVE_ENERGY_R3 = "9991000001414"
    """Reactive energy in quadrant 3, in kvarh.

    Blindarbeit in Richtung R3
    """
    REACTIVE_ENERGY_R4 = "9991000001422"
    """Reactive energy in quadrant 4, in kvarh.

    Blindarbeit in Richtung R4
    """

-- Written by `make schema` from these migrations. Do not edit it.
-- migration access.0001_initial ba7eba0212071bc6
-- migration access.0002_act_keys 071708ed7790c5d5
-- migration access.0003_signing_in 4d6d83eed5f449c3
-- migration admin.0001_initial library
-- migration admin.0002_logentry_remove_auto_add library
-- migration admin.0003_logentry_add_action_flag_choices library
-- migration auctions.0001_initial 4567cb053964f828
-- migration auctions.0002_fees_replaced_bids_earlier_clearings 9cff517e91eab268
-- migration auctions.0003_byte_order d36f387976463527
-- migration auctions.0004_corrections 2c6131e1a02eeab9
-- migration auctions.0005_grids_and_dated_networks c7cfac3362c3799b
-- migration auth.0001_initial library
-- migration auth.0002_alter_permission_name_max_length library
-- migration auth.0003_alter_user_email_max_length library
-- migration auth.0004_alter_user_username_opts library
-- migration auth.0005_alter_user_last_login_null library
-- migration auth.0006_require_contenttypes_0002 library
-- migration auth.0007_alter_validators_add_error_messages library
-- migration auth.0008_alter_user_username_max_length library
-- migration auth.0009_alter_user_last_name_max_length library
-- migration auth.0010_alter_group_name_max_length library
-- migration auth.0011_update_proxy_permissions library
-- migration auth.0012_alter_user_first_name_max_length library
-- migration axes.0001_initial library
-- migration axes.0002_auto_20151217_2044 library
-- migration axes.0003_auto_20160322_0929 library
-- migration axes.0004_auto_20181024_1538 library
-- migration axes.0005_remove_accessattempt_trusted library
-- migration axes.0006_remove_accesslog_trusted library
-- migration axes.0007_alter_accessattempt_unique_together library
-- migration axes.0008_accessfailurelog library
-- migration axes.0009_add_session_hash library
-- migration axes.0010_accessattemptexpiration library
-- migration banking.0001_payouts_and_month_end 97d759812a5371a9
-- migration banking.0002_bank_statements 3efe94676e989fad
-- migration billing.0001_initial 00cba774dea5e676
-- migration billing.0002_statement_lines 30ae8a84d6b62dbe
-- migration billing.0003_byte_order 73cc463a64965419
-- migration billing.0004_inbox_and_seal 016f272ce4794f88
-- migration billing.0005_statement_versions 3f984d753ae3ac28
-- migration billing.0006_corrections 5f6d5564a642eb5b
-- migration billing.0007_moving_in 7ff9f69bc69e8976
-- migration billing.0008_miscellaneous 1caee73af91fc9e6
-- migration billing.0009_statement_people d145b6fcf0166f52
-- migration billing.0010_distribution_streams d2ae07d82309df80
-- migration billing.0011_instrument_terms 7525cacffe4242ef
-- migration collateral.0001_initial febf4fe1175b3c7b
-- migration congestion.0001_initial df477a0cd12a063b
-- migration contenttypes.0001_initial library
-- migration contenttypes.0002_remove_content_type_name library
-- migration credit.0001_initial f7c4ef22881e8b83
-- migration credit.0002_npe_and_forms_of_collateral 6884b60e59614af0
-- migration credit.0003_byte_order 3f4da7c662ede241
-- migration credit.0004_miscellaneous 80d0a0029f057313
-- migration credit.0005_computed_terms abec3e0becde485c
-- migration credit.0006_daily_means b449f02a69f2737c
-- migration crr.0001_initial 70b799cd057119c7
-- migration crr.0002_price_corrections_and_base_loadings 2a4aa72aa8d1474b
-- migration crr.0003_byte_order 1599702ddb6591d9
-- migration crr.0004_corrections a3c790ab3a05c30b
-- migration crr.0005_point_types_and_energy_prices c88d072fb5265a2d
-- migration crr.0006_settlements_by_hour 5a1ae7ad7af5ab7d
-- migration crr.0007_purchase_label b403bcfe180e2d04
-- migration defaults.0001_initial ba00a23270ee106e
-- migration defaults.0002_late_payment_levels 6eadbc0279000d2d
-- migration defaults.0003_own_books_and_auction_revenue 039bae95f536d451
-- migration defaults.0004_byte_order 7b48cf6debc02ceb
-- migration defaults.0005_corrections 19e3f6502fac5f6d
-- migration disputes.0001_initial 84ecfcfacd31686c
-- migration disputes.0002_hold_energy_prices fa1b8018fa95b08c
-- migration disputes.0003_shadow_settlement f8a9c676de792f16
-- migration downloads.0001_initial 60f8c5eb164c81f1
-- migration drill.0001_initial 946d82e02947c594
-- migration drill.0002_fuller_drills 6c0b0624d5f95e84
-- migration energy.0001_determinants 26edcc2e2b4bff25
-- migration energy.0002_runs df59bd47d6b74f65
-- migration files.0001_initial d09a42a1f35f9f98
-- migration files.0002_report_runs 6b2ecab3333d1f75
-- migration files.0003_act_keys bd0c1da25cd49198
-- migration files.0004_corrections 0a411294675bd705
-- migration forecast.0001_initial d585625aa416ccb9
-- migration interest.0001_initial 01a1fdf5d7eb558d
-- migration interest.0002_byte_order 4756070635d24d45
-- migration jobs.0001_initial 4fab41c33d6cdd76
-- migration jobs.0002_byte_order 44c28bdd5a0292e6
-- migration jobs.0003_inbox_and_seal c6fa8f1c9fafbeee
-- migration jobs.0004_step_ids a3402f9771e757a6
-- migration knox.0001_initial library
-- migration knox.0002_auto_20150916_1425 library
-- migration knox.0003_auto_20150916_1526 library
-- migration knox.0004_authtoken_expires library
-- migration knox.0005_authtoken_token_key library
-- migration knox.0006_auto_20160818_0932 library
-- migration knox.0007_auto_20190111_0542 library
-- migration knox.0008_remove_authtoken_salt library
-- migration knox.0009_extend_authtoken_field library
-- migration ledger.0001_initial 01c080a6aef28646
-- migration ledger.0002_byte_order 3779351f8f7e48d3
-- migration ledger.0003_journal_for_each_event 224a0dbe2c589515
-- migration liquidation.0001_initial 4d2ccf1786f9a2b1
-- migration liquidation.0002_parcel_own_sale 61657e2edae98bb3
-- migration liquidation.0003_byte_order 471bb91295bdbd7c
-- migration liquidation.0004_corrections 02595e35fb642335
-- migration markets.0001_initial d1a455595851f5ae
-- migration markets.0002_market_totals 42244286ab3385e6
-- migration markets.0003_byte_order de1e5575562b90ea
-- migration markets.0004_inbox_and_seal 0c7c9e2fc80c788f
-- migration markets.0005_departures_and_dated_limits 36d387f461795a0a
-- migration moving.0001_initial 30a7ff43ffadd1ce
-- migration notices.0001_initial 8c040d7a6c856675
-- migration notices.0002_byte_order 071e97db57399d68
-- migration notices.0003_events ab171400e0dabee7
-- migration risk.0001_initial 98bb83aa8cde8b7b
-- migration screening.0001_initial e3e2ff2eed1164a6
-- migration sessions.0001_initial library

CREATE FUNCTION public._pgtrigger_should_ignore(trigger_name name) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
                DECLARE
                    _pgtrigger_ignore TEXT[];
                    _result BOOLEAN;
                BEGIN
                    BEGIN
                        SELECT INTO _pgtrigger_ignore
                            CURRENT_SETTING('pgtrigger.ignore');
                        EXCEPTION WHEN OTHERS THEN
                    END;
                    IF _pgtrigger_ignore IS NOT NULL THEN
                        SELECT trigger_name = ANY(_pgtrigger_ignore)
                        INTO _result;
                        RETURN _result;
                    ELSE
                        RETURN FALSE;
                    END IF;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_04ab8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_07293() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_09387() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_093d1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_0fdad() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_143bd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_1d3a3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_2b6ad() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_39390() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_3f662() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_3f87e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_414da() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_42395() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_423e5() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_46150() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_4d2c8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_4f309() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_5cef3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_6409a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_668ce() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_66b3a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_673a2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_6954e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_6b9f6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_71c9b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_73812() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_7b560() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_95c56() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_97942() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_98bae() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_a247a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_a2fa2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_a3c0d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_a5513() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_af2e8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_af900() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_b7571() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_b9af7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_bc2fd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_be3f5() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_be41e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_bfcce() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_c851d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_cc3aa() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_ccd3b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_cf0a6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_cfbb4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_daf30() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_e2024() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_e7c2e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_e8e45() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_eb9ac() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_f8fab() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_fdac1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_append_only_fef0d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_089a5() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_0e5a4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,amount,lapsed}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,amount,lapsed}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_11217() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_1522e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_1be03() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_341da() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_3f23e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_4193b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_466c1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_46a0a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_599fd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,booked}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,booked}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_5d0d9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_618fe() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_658b1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,next_step}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,next_step}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_66f55() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_6c7fa() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_6ed8c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_75463() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_75889() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_78928() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_7b9c2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_7d42c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_83347() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_8549c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_857aa() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_86336() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,position}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,position}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_8e10c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_8f141() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_901c5() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,sealed}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,sealed}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_983ae() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_98fdc() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_9c0ab() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_9d1cb() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_b0397() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_b2eb0() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,gains_held}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,gains_held}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_c6d3c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_c9df6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_d2362() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_d376d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_d4668() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_e6272() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_e6b4c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,taken,unapplied,restored,recovered}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,taken,unapplied,restored,recovered}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_e7cbc() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_eaaea() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_ebac9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_ecef6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_ee437() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_f6655() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_f6e31() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_f839e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_f860b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_faab7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_fd58f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,account_number}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,account_number}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_fd988() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_ff0ce() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation,secret,old_secret,position,failures,resting_until,leased_until}'::text[];
    new_row := to_jsonb(NEW) - '{explanation,secret,old_secret,position,failures,resting_until,leased_until}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_ff6e2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_audited_ff7b6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE old_row jsonb; new_row jsonb; who jsonb;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
    old_row := to_jsonb(OLD) - '{explanation}'::text[];
    new_row := to_jsonb(NEW) - '{explanation}'::text[];
    IF old_row IS NOT DISTINCT FROM new_row THEN
        RETURN NULL;
    END IF;
    who := nullif(current_setting('gridsettle.acting', true), '')::jsonb;
    INSERT INTO access_auditentry (actor, via, cause, event, subject, subject_id, before, after)
    VALUES (
        coalesce(who ->> 'actor', session_user), coalesce(who ->> 'via', 'database'), coalesce(who ->> 'cause', ''),
        lower(TG_OP), TG_TABLE_NAME, (coalesce(new_row, old_row) ->> 'id')::bigint, old_row, new_row
    );
    RETURN NULL;

                END;
            $$;
CREATE FUNCTION public.pgtrigger_balances_24e0e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
                    IF (SELECT count(*) < 2 OR count(*) <> NEW.size OR sum(amount) <> 0
                        FROM ledger_entry WHERE journal_id = NEW.id) THEN
                        RAISE EXCEPTION 'Journal % does not balance', NEW.id
                            USING ERRCODE = 'check_violation';
                    END IF;
                    RETURN NULL;
                
                END;
            $$;
CREATE FUNCTION public.pgtrigger_closed_for_good_7b2fa() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_04763() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_068a7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_10461() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_14e26() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_1720a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_17af2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_19411() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_1a4ba() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_1a5d7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_1fea3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_22211() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_22427() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_2625a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_28e9c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_2fbd0() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_30371() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_38652() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_3dfec() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_3e77f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_41aad() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_43ce8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_443c3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_4779f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_489cf() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_4a88f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_4c08a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_52a85() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_645c0() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_6854e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_6de1a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_6f9ac() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_74a43() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_75967() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_7f3c8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_83bb0() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_86707() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_95eed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_9614d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_98a96() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_992e9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_9c504() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_ab3da() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_acc4d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_ad2ab() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_adf2a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_b380c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_b5cbb() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_b6a20() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_b8f8d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_bc694() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_bd75b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_bf4f1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_c1206() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_c3a7d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_c431b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_c6e66() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_c7a81() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_cd359() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_db0ab() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_dbd44() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_e45d3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_e513c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_eb885() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_ed3e1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_f3050() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_f3f03() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_f9559() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_fe46c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_frozen_ff787() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_journal_not_full_a0295() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
                    IF EXISTS (
                        SELECT FROM (SELECT DISTINCT journal_id AS id FROM added) AS touched
                        WHERE (SELECT count(*) FROM ledger_entry WHERE journal_id = touched.id)
                            > coalesce((SELECT size FROM ledger_journal WHERE id = touched.id), 0)
                    ) THEN
                        RAISE EXCEPTION 'Cannot add to a posted journal' USING ERRCODE = 'check_violation';
                    END IF;
                    RETURN NULL;
                
                END;
            $$;
CREATE FUNCTION public.pgtrigger_keeps_its_item_a7250() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
                    IF (SELECT cancelled FROM billing_item WHERE id = OLD.item_id) IS NULL THEN
                        RAISE EXCEPTION 'Cannot update rows from % table', TG_TABLE_NAME;
                    END IF;
                    RETURN NEW;
                
                END;
            $$;
CREATE FUNCTION public.pgtrigger_kept_5a37f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_00c94() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_069d7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_154af() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_1669a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_166b2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_16d6d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_23cc7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_23fc9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_26e53() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_27483() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_29068() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_2a5b3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_2b3f7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_2e8e7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_2ee1d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_34356() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_34adc() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_3616e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_36ce5() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_379fb() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_38141() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_40d86() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_431db() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_48cd7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_56e6e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_5aa1e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_5e695() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_6074c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_63b29() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_66fca() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_692c0() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_699c7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_6aae2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_73eee() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_78922() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_7925a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_7bb57() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_7c1d7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_7e572() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_87a30() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_90edb() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_9d95a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_9ded3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_a0aed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_a364e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_a7d8f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_a8238() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_b5653() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_bb886() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_c2db6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_c5432() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_c57d4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_c90e9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_cc999() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_cf85b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_d0c74() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_d4110() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_d71fd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_d729c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_d848b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_e20f4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_ec96e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_f2a86() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_f35ac() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_f56e3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_delete_f5b8c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_0202d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_03b03() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_05835() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_058a8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_0c3c2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_0d412() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_0dff4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_0f39c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_0f3b2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_10068() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_12827() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_17c62() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_189e9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_1912d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_19cc9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_22378() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_238cc() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_25071() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_28ea2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_2f4c4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_3131e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_359b9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_3823d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_3a835() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_3b18a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_42454() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_42942() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_43bbd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_46769() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_47415() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_49efc() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_4a60f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_4c20c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_4e6d6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_4ee26() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_525ea() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_5c46d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_620b5() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_6e292() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_7375e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_74ee4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_75a5a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_76444() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_76eb5() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_78bea() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_7909e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_7b9de() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_7e7f6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_82a36() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_84f4d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_865d3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_888b3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_8aacd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_8b6bd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_8ba3c() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_8cd69() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_8e25d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_91052() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_91c90() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_9344f() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_94bbd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_952f8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_9545a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_9c2bd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_9e8c1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_9fec4() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_a2054() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_a25ce() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_a33f3() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_a48e7() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_a6321() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_a80c2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_a8d5e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_ac161() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_ad131() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_aea3e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_b02fd() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_b1b67() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_b3cf0() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_b9919() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_b9f48() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_bac11() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_bb5ca() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_bd25d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_be560() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_beb96() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_beee2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_bfdae() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c21b8() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c2604() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c2f84() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c3201() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c377b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c5852() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c6aab() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c7a26() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_c9e5b() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_cad15() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_cc467() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_cfd46() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_d1f89() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_d23b6() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_d3a9e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_d6c23() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_d7d45() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_dc929() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_dea46() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_e0b2d() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_e4604() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_e766a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_e8194() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_e8830() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_e96f1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_ede68() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_f1f35() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_f24f2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_f58da() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_fb709() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_no_truncate_feee2() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
            IF current_setting('gridsettle.allow_truncate', true) IS DISTINCT FROM 'on' THEN
                RAISE EXCEPTION 'Cannot truncate % table', TG_TABLE_NAME;
            END IF;
            RETURN NULL;
        
                END;
            $$;
CREATE FUNCTION public.pgtrigger_numbered_once_478b1() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_original_kept_2aa47() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_outdates_closing_balances_a55f9() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                DECLARE earliest record;
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    
                    FOR earliest IN SELECT market_id, min(date) AS date FROM added GROUP BY market_id LOOP
                        DELETE FROM ledger_closingbalance
                        WHERE market_id = earliest.market_id AND date >= earliest.date;
                    END LOOP;
                    RETURN NULL;
                
                END;
            $$;
CREATE FUNCTION public.pgtrigger_set_once_339be() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_set_once_60b2a() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_set_once_e938e() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE FUNCTION public.pgtrigger_stays_cancelled_d6d43() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
                
                BEGIN
                    IF ("public"._pgtrigger_should_ignore(TG_NAME) IS TRUE) THEN
                        IF (TG_OP = 'DELETE') THEN
                            RETURN OLD;
                        ELSE
                            RETURN NEW;
                        END IF;
                    END IF;
                    RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;
                END;
            $$;
CREATE TABLE public.access_auditentry (
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT statement_timestamp() NOT NULL,
    actor text NOT NULL,
    via character varying(10) NOT NULL,
    cause text NOT NULL,
    event character varying(30) NOT NULL,
    subject character varying(100) NOT NULL,
    subject_id bigint,
    before jsonb,
    after jsonb
);
ALTER TABLE public.access_auditentry ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.access_auditentry_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.access_custody (
    id bigint NOT NULL,
    since timestamp with time zone NOT NULL,
    until timestamp with time zone,
    confirmed_by_id integer,
    custodian_id integer NOT NULL,
    user_id integer NOT NULL
);
ALTER TABLE public.access_custody ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.access_custody_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.access_grant (
    id bigint NOT NULL,
    role character varying(20) NOT NULL,
    counter_party_id bigint,
    user_id integer NOT NULL,
    CONSTRAINT participant_names_its_party CHECK (((((role)::text = 'participant'::text) OR (counter_party_id IS NULL)) AND (1 = (
CASE
    WHEN ((role)::text = 'participant'::text) THEN 1
    ELSE 0
END +
CASE
    WHEN (counter_party_id IS NULL) THEN 1
    ELSE 0
END))))
);
ALTER TABLE public.access_grant ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.access_grant_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.access_identity (
    id bigint NOT NULL,
    issuer text NOT NULL,
    subject character varying(255) NOT NULL,
    user_id integer NOT NULL
);
ALTER TABLE public.access_identity ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.access_identity_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.access_onetimekey (
    id bigint NOT NULL,
    secret character varying(64) NOT NULL,
    last_step bigint NOT NULL,
    user_id integer NOT NULL
);
ALTER TABLE public.access_onetimekey ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.access_onetimekey_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.access_proposal (
    id bigint NOT NULL,
    title character varying(300) NOT NULL,
    acts jsonb NOT NULL,
    kind character varying(50) NOT NULL,
    request jsonb NOT NULL,
    status character varying(10) NOT NULL,
    proposed timestamp with time zone NOT NULL,
    decided timestamp with time zone,
    note text NOT NULL,
    decided_by_id integer,
    market_id bigint NOT NULL,
    proposed_by_id integer NOT NULL,
    act_keys jsonb NOT NULL,
    CONSTRAINT approved_by_a_second_person CHECK (((NOT ((status)::text = 'approved'::text)) OR ((decided_by_id IS NOT NULL) AND (NOT ((decided_by_id = proposed_by_id) AND (decided_by_id IS NOT NULL))))))
);
ALTER TABLE public.access_proposal ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.access_proposal_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.access_replay (
    id bigint NOT NULL,
    key character varying(255) NOT NULL,
    fingerprint character varying(64) NOT NULL,
    status smallint NOT NULL,
    body text NOT NULL,
    location text NOT NULL,
    created timestamp with time zone NOT NULL,
    user_id integer NOT NULL,
    CONSTRAINT access_replay_status_check CHECK ((status >= 0))
);
ALTER TABLE public.access_replay ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.access_replay_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.access_requestcount (
    client character varying(200) NOT NULL,
    minute bigint NOT NULL,
    requests integer NOT NULL
);
CREATE TABLE public.auctions_auction (
    id bigint NOT NULL,
    name character varying(100) NOT NULL COLLATE pg_catalog."C",
    kind character varying(10) NOT NULL,
    sequence smallint,
    start date NOT NULL,
    "end" date NOT NULL,
    bids_open date NOT NULL,
    bids_close date NOT NULL,
    results_date date NOT NULL,
    share numeric(7,6),
    outside_results boolean NOT NULL,
    cleared_here boolean NOT NULL,
    posted_on date,
    market_id bigint NOT NULL,
    withdrawn_on date,
    CONSTRAINT auction_dates_in_order CHECK (((bids_close <= results_date) AND (bids_open <= bids_close) AND (start <= "end"))),
    CONSTRAINT auctions_auction_sequence_check CHECK ((sequence >= 0))
);
ALTER TABLE public.auctions_auction ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_auction_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_auctionlimit (
    id bigint NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    raised boolean NOT NULL,
    explanation jsonb NOT NULL,
    auction_id bigint NOT NULL,
    counter_party_id bigint NOT NULL,
    CONSTRAINT limit_not_negative CHECK ((amount >= (0)::numeric))
);
ALTER TABLE public.auctions_auctionlimit ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_auctionlimit_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_awardbill (
    id bigint NOT NULL,
    purchases numeric(20,2) NOT NULL,
    amount numeric(20,2) NOT NULL,
    status character varying(10) NOT NULL,
    decided_on date,
    auction_id bigint NOT NULL,
    batch_id bigint NOT NULL,
    item_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    option_fee numeric(20,2) NOT NULL
);
ALTER TABLE public.auctions_awardbill ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_awardbill_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_bid (
    id bigint NOT NULL,
    reference character varying(64) NOT NULL COLLATE pg_catalog."C",
    side character varying(4) NOT NULL,
    hedge_type character varying(3) NOT NULL,
    tou character varying(8) NOT NULL,
    start date NOT NULL,
    "end" date NOT NULL,
    mw numeric(8,1) NOT NULL,
    price numeric(16,6) NOT NULL,
    crr character varying(64) NOT NULL COLLATE pg_catalog."C",
    withdrawn boolean NOT NULL,
    auction_id bigint NOT NULL,
    flowgate_id bigint,
    participant_id bigint NOT NULL,
    sink_id bigint,
    source_id bigint,
    CONSTRAINT bid_has_mw_and_days CHECK ((("end" >= start) AND (mw > (0)::numeric)))
);
ALTER TABLE public.auctions_bid ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_bid_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_bidresult (
    id bigint NOT NULL,
    mw numeric(8,1) NOT NULL,
    price numeric(16,6),
    note text NOT NULL,
    bid_id bigint NOT NULL,
    run_id bigint NOT NULL
);
ALTER TABLE public.auctions_bidresult ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_bidresult_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_bindingconstraint (
    id bigint NOT NULL,
    name character varying(200) NOT NULL COLLATE pg_catalog."C",
    month date NOT NULL,
    tou character varying(8) NOT NULL,
    direction character varying(7) NOT NULL,
    flow double precision NOT NULL,
    "limit" double precision NOT NULL,
    shadow_price double precision NOT NULL,
    auction_id bigint NOT NULL
);
ALTER TABLE public.auctions_bindingconstraint ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_bindingconstraint_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_clearingrun (
    id bigint NOT NULL,
    date date NOT NULL,
    status character varying(10) NOT NULL,
    message text NOT NULL,
    bids integer NOT NULL,
    seconds double precision,
    solver_seconds double precision,
    explanation jsonb,
    inputs bytea NOT NULL,
    outcome bytea NOT NULL,
    auction_id bigint NOT NULL,
    after jsonb NOT NULL,
    CONSTRAINT auctions_clearingrun_bids_check CHECK ((bids >= 0))
);
ALTER TABLE public.auctions_clearingrun ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_clearingrun_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_constraint (
    id bigint NOT NULL,
    name character varying(200) NOT NULL COLLATE pg_catalog."C",
    month date,
    tou character varying(8) NOT NULL,
    "limit" double precision NOT NULL,
    reverse_limit double precision NOT NULL,
    auction_id bigint,
    market_id bigint NOT NULL,
    effective date,
    removed_on date,
    CONSTRAINT constraint_limits_not_negative CHECK ((("limit" >= (0.0)::double precision) AND (reverse_limit >= (0.0)::double precision)))
);
ALTER TABLE public.auctions_constraint ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_constraint_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_gridtable (
    id bigint NOT NULL,
    part character varying(8) NOT NULL,
    effective date,
    count integer NOT NULL,
    content bytea NOT NULL,
    withdrawn boolean NOT NULL,
    auction_id bigint,
    market_id bigint NOT NULL,
    CONSTRAINT auctions_gridtable_count_check CHECK ((count >= 0))
);
ALTER TABLE public.auctions_gridtable ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_gridtable_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_limitrequest (
    id bigint NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    auction_id bigint NOT NULL,
    counter_party_id bigint NOT NULL,
    CONSTRAINT request_not_negative CHECK ((amount >= (0)::numeric))
);
ALTER TABLE public.auctions_limitrequest ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_limitrequest_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_posting (
    id bigint NOT NULL,
    posted_on date,
    auction_id bigint NOT NULL,
    batch_id bigint NOT NULL
);
ALTER TABLE public.auctions_posting ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_posting_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auctions_shiftfactors (
    id bigint NOT NULL,
    "constraint" character varying(200) NOT NULL COLLATE pg_catalog."C",
    count integer NOT NULL,
    points bytea NOT NULL,
    factors bytea NOT NULL,
    auction_id bigint,
    market_id bigint NOT NULL,
    effective date,
    CONSTRAINT auctions_shiftfactors_count_check CHECK ((count >= 0))
);
ALTER TABLE public.auctions_shiftfactors ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auctions_shiftfactors_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auth_group (
    id integer NOT NULL,
    name character varying(150) NOT NULL
);
ALTER TABLE public.auth_group ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auth_group_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auth_group_permissions (
    id bigint NOT NULL,
    group_id integer NOT NULL,
    permission_id integer NOT NULL
);
ALTER TABLE public.auth_group_permissions ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auth_group_permissions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auth_permission (
    id integer NOT NULL,
    name character varying(255) NOT NULL,
    content_type_id integer NOT NULL,
    codename character varying(100) NOT NULL
);
ALTER TABLE public.auth_permission ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auth_permission_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auth_user (
    id integer NOT NULL,
    password character varying(128) NOT NULL,
    last_login timestamp with time zone,
    is_superuser boolean NOT NULL,
    username character varying(150) NOT NULL,
    first_name character varying(150) NOT NULL,
    last_name character varying(150) NOT NULL,
    email character varying(254) NOT NULL,
    is_staff boolean NOT NULL,
    is_active boolean NOT NULL,
    date_joined timestamp with time zone NOT NULL
);
CREATE TABLE public.auth_user_groups (
    id bigint NOT NULL,
    user_id integer NOT NULL,
    group_id integer NOT NULL
);
ALTER TABLE public.auth_user_groups ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auth_user_groups_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
ALTER TABLE public.auth_user ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auth_user_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.auth_user_user_permissions (
    id bigint NOT NULL,
    user_id integer NOT NULL,
    permission_id integer NOT NULL
);
ALTER TABLE public.auth_user_user_permissions ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.auth_user_user_permissions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.axes_accessattempt (
    id integer NOT NULL,
    user_agent character varying(255) NOT NULL,
    ip_address inet,
    username character varying(255),
    http_accept character varying(1025) NOT NULL,
    path_info character varying(255) NOT NULL,
    attempt_time timestamp with time zone NOT NULL,
    get_data text NOT NULL,
    post_data text NOT NULL,
    failures_since_start integer NOT NULL,
    CONSTRAINT axes_accessattempt_failures_since_start_check CHECK ((failures_since_start >= 0))
);
ALTER TABLE public.axes_accessattempt ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.axes_accessattempt_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.axes_accessattemptexpiration (
    access_attempt_id integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.axes_accessfailurelog (
    id integer NOT NULL,
    user_agent character varying(255) NOT NULL,
    ip_address inet,
    username character varying(255),
    http_accept character varying(1025) NOT NULL,
    path_info character varying(255) NOT NULL,
    attempt_time timestamp with time zone NOT NULL,
    locked_out boolean NOT NULL
);
ALTER TABLE public.axes_accessfailurelog ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.axes_accessfailurelog_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.axes_accesslog (
    id integer NOT NULL,
    user_agent character varying(255) NOT NULL,
    ip_address inet,
    username character varying(255),
    http_accept character varying(1025) NOT NULL,
    path_info character varying(255) NOT NULL,
    attempt_time timestamp with time zone NOT NULL,
    logout_time timestamp with time zone,
    session_hash character varying(64) NOT NULL
);
ALTER TABLE public.axes_accesslog ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.axes_accesslog_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_accountmapping (
    id bigint NOT NULL,
    account character varying(200) NOT NULL COLLATE pg_catalog."C",
    number character varying(64) NOT NULL COLLATE pg_catalog."C",
    name character varying(200) NOT NULL,
    effective date NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint
);
ALTER TABLE public.banking_accountmapping ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_accountmapping_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_accrual (
    id bigint NOT NULL,
    operating_day date NOT NULL,
    source character varying(16) NOT NULL COLLATE pg_catalog."C",
    account character varying(200) NOT NULL COLLATE pg_catalog."C",
    basis character varying(12) NOT NULL,
    amount numeric(20,2) NOT NULL,
    detail text NOT NULL,
    participant_id bigint NOT NULL,
    month_end_id bigint NOT NULL
);
ALTER TABLE public.banking_accrual ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_accrual_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_bankdetails (
    id bigint NOT NULL,
    effective date NOT NULL,
    account_name character varying(140) NOT NULL,
    bank_name character varying(140) NOT NULL,
    routing_number character varying(9) NOT NULL COLLATE pg_catalog."C",
    account_number character varying(34) NOT NULL COLLATE pg_catalog."C",
    takes_collateral boolean NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.banking_bankdetails ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_bankdetails_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_bankentry (
    id bigint NOT NULL,
    "row" integer NOT NULL,
    number character varying(32) NOT NULL COLLATE pg_catalog."C",
    account character varying(64) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    reference character varying(140) NOT NULL COLLATE pg_catalog."C",
    sender_reference character varying(140) NOT NULL COLLATE pg_catalog."C",
    text text NOT NULL,
    other_account character varying(64) NOT NULL COLLATE pg_catalog."C",
    batch character varying(140) NOT NULL COLLATE pg_catalog."C",
    returned boolean NOT NULL,
    mixed boolean NOT NULL,
    status character varying(12) NOT NULL,
    in_suspense numeric(20,2) NOT NULL,
    note text NOT NULL,
    to_reverse jsonb NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint,
    settled_as_id bigint,
    statement_id bigint NOT NULL,
    CONSTRAINT bank_entry_not_overcleared CHECK ((((in_suspense >= (0)::numeric) AND (in_suspense <= amount)) OR ((in_suspense >= amount) AND (in_suspense <= (0)::numeric)))),
    CONSTRAINT banking_bankentry_row_check CHECK (("row" >= 0))
);
ALTER TABLE public.banking_bankentry ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_bankentry_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_bankmatch (
    id bigint NOT NULL,
    date date NOT NULL,
    kind character varying(12) NOT NULL,
    amount numeric(20,2) NOT NULL,
    reason text NOT NULL,
    from_suspense boolean NOT NULL,
    keyed_as character varying(200) NOT NULL COLLATE pg_catalog."C",
    undone date,
    entry_id bigint NOT NULL,
    journal_id bigint,
    market_id bigint NOT NULL,
    movement_id bigint,
    other_entry_id bigint,
    payment_id bigint,
    wire_id bigint
);
ALTER TABLE public.banking_bankmatch ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_bankmatch_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_bankstatement (
    id bigint NOT NULL,
    account character varying(64) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    format character varying(12) NOT NULL,
    intraday boolean NOT NULL,
    opening numeric(20,2),
    closing numeric(20,2),
    file text NOT NULL,
    digest character varying(64) NOT NULL COLLATE pg_catalog."C",
    withdrawn date,
    market_id bigint NOT NULL
);
ALTER TABLE public.banking_bankstatement ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_bankstatement_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_monthend (
    id bigint NOT NULL,
    month date NOT NULL,
    revision integer NOT NULL,
    taken date NOT NULL,
    reason text NOT NULL,
    total numeric(20,2) NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT banking_monthend_revision_check CHECK ((revision >= 0))
);
ALTER TABLE public.banking_monthend ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_monthend_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_operatordetails (
    id bigint NOT NULL,
    effective date NOT NULL,
    name character varying(140) NOT NULL,
    address character varying(400) NOT NULL,
    bank_name character varying(140) NOT NULL,
    routing_number character varying(9) NOT NULL COLLATE pg_catalog."C",
    account_number character varying(34) NOT NULL COLLATE pg_catalog."C",
    instructions text NOT NULL,
    after_invoice bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.banking_operatordetails ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_operatordetails_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_paymentrun (
    id bigint NOT NULL,
    reference character varying(35) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    confirms boolean NOT NULL,
    released date,
    approved_by_id integer,
    market_id bigint NOT NULL,
    requested_by_id integer
);
ALTER TABLE public.banking_paymentrun ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_paymentrun_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_wire (
    id bigint NOT NULL,
    reference character varying(35) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    status character varying(12) NOT NULL,
    confirmed date,
    returned date,
    owed_from date,
    reason text NOT NULL,
    send_again boolean NOT NULL,
    counter_party_id bigint NOT NULL,
    details_id bigint,
    market_id bigint NOT NULL,
    participant_id bigint,
    resent_in_id bigint,
    run_id bigint NOT NULL,
    CONSTRAINT wire_not_negative CHECK ((amount >= (0)::numeric))
);
ALTER TABLE public.banking_wire ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_wire_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.banking_wireline (
    id bigint NOT NULL,
    kind character varying(12) NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    owed numeric(20,2) NOT NULL,
    settled_before numeric(20,2) NOT NULL,
    cut numeric(20,2) NOT NULL,
    amount numeric(20,2) NOT NULL,
    first_in_id bigint,
    invoice_id bigint,
    journal_id bigint,
    wire_id bigint NOT NULL
);
ALTER TABLE public.banking_wireline ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.banking_wireline_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_application (
    id bigint NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    source character varying(16) NOT NULL,
    market_id bigint NOT NULL,
    invoice_id bigint NOT NULL,
    payment_id bigint,
    reverses_id bigint,
    correction_id bigint
);
ALTER TABLE public.billing_application ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_application_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_collateralmovement (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    kind character varying(16) NOT NULL,
    taken date,
    refusal text NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    inbox_entry_id bigint,
    reversed_by_id bigint,
    expires date,
    instrument character varying(200) DEFAULT ''::character varying NOT NULL COLLATE pg_catalog."C",
    issuer character varying(200) DEFAULT ''::character varying NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE public.billing_collateralmovement ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_collateralmovement_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_correction (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    kind character varying(32) NOT NULL COLLATE pg_catalog."C",
    target character varying(255) NOT NULL COLLATE pg_catalog."C",
    reason text NOT NULL,
    amount numeric(20,2),
    booked date,
    refusal text NOT NULL,
    target_type character varying(100) NOT NULL COLLATE pg_catalog."C",
    target_id bigint,
    total numeric(20,2),
    effects jsonb NOT NULL,
    approved_by_id integer,
    counter_party_id bigint,
    market_id bigint NOT NULL,
    requested_by_id integer,
    CONSTRAINT correction_has_reason CHECK ((NOT (reason = ''::text)))
);
ALTER TABLE public.billing_correction ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_correction_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_cycle (
    id bigint NOT NULL,
    stream character varying(12) NOT NULL,
    issued date NOT NULL,
    due date NOT NULL,
    pay_on date NOT NULL,
    closed boolean NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.billing_cycle ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_cycle_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_invoice (
    id bigint NOT NULL,
    number character varying(64) NOT NULL COLLATE pg_catalog."C",
    stream character varying(12) NOT NULL,
    issued date NOT NULL,
    due date NOT NULL,
    amount numeric(20,2) NOT NULL,
    participant_name character varying(200) NOT NULL,
    counter_party_code character varying(64) NOT NULL COLLATE pg_catalog."C",
    counter_party_name character varying(200) NOT NULL,
    paid numeric(20,2) NOT NULL,
    withheld numeric(20,2) NOT NULL,
    cycle_id bigint NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    moved_in boolean DEFAULT false NOT NULL,
    CONSTRAINT invoice_never_overpaid CHECK ((((paid >= (0)::numeric) AND (paid <= amount) AND (withheld = (0)::numeric)) OR ((paid <= (0)::numeric) AND (withheld >= (0)::numeric) AND (withheld <= (paid - amount)))))
);
ALTER TABLE public.billing_invoice ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_invoice_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_invoicecounter (
    id bigint NOT NULL,
    last bigint NOT NULL,
    market_id bigint NOT NULL,
    skipped bigint DEFAULT 0 NOT NULL,
    CONSTRAINT billing_invoicecounter_last_check CHECK ((last >= 0)),
    CONSTRAINT billing_invoicecounter_skipped_check CHECK ((skipped >= 0))
);
ALTER TABLE public.billing_invoicecounter ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_invoicecounter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_item (
    id bigint NOT NULL,
    source character varying(12) NOT NULL,
    kind character varying(32) NOT NULL,
    run character varying(12) NOT NULL,
    operating_day date NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    description text NOT NULL,
    account character varying(200) NOT NULL COLLATE pg_catalog."C",
    reference character varying(255) NOT NULL COLLATE pg_catalog."C",
    explanation jsonb,
    stream character varying(12) NOT NULL,
    bill_on date NOT NULL,
    invoice_id bigint,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    cancelled date,
    corrects_id bigint,
    settled date,
    CONSTRAINT item_billed_or_cancelled CHECK (((invoice_id IS NULL) OR (cancelled IS NULL))),
    CONSTRAINT item_billed_or_settled CHECK (((invoice_id IS NULL) OR (settled IS NULL)))
);
ALTER TABLE public.billing_item ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_item_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_manualjournal (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    reason text NOT NULL,
    date date NOT NULL,
    amounts jsonb NOT NULL,
    approved_by_id integer,
    market_id bigint NOT NULL,
    requested_by_id integer
);
ALTER TABLE public.billing_manualjournal ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_manualjournal_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_miscellaneouscharge (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    reason text NOT NULL,
    amount numeric(20,2) NOT NULL,
    issued date NOT NULL,
    due date NOT NULL,
    approved_by_id integer,
    item_id bigint NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    requested_by_id integer,
    CONSTRAINT miscellaneous_due_after_issue CHECK ((due > issued))
);
ALTER TABLE public.billing_miscellaneouscharge ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_miscellaneouscharge_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_payment (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    invoice_number character varying(64) NOT NULL COLLATE pg_catalog."C",
    taken date,
    unapplied numeric(20,2) NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    inbox_entry_id bigint,
    recovered numeric(20,2) DEFAULT 0.00 NOT NULL,
    restored numeric(20,2) DEFAULT 0.00 NOT NULL,
    reversed_by_id bigint,
    CONSTRAINT payment_not_overspent CHECK (((unapplied >= (0)::numeric) AND (unapplied <= amount)))
);
ALTER TABLE public.billing_payment ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_payment_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_statement (
    id bigint NOT NULL,
    stream character varying(3) NOT NULL,
    operating_day date NOT NULL,
    run character varying(12) NOT NULL,
    amount numeric(20,2) NOT NULL,
    item_id bigint,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    cancelled date,
    follows character varying(12) DEFAULT ''::character varying NOT NULL,
    issued date,
    reason text DEFAULT ''::text NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    withdrawal bigint DEFAULT 0 NOT NULL,
    withdrawn date,
    invoiced date,
    sequence integer,
    settled boolean DEFAULT false NOT NULL,
    approved_by_id integer,
    requested_by_id integer,
    CONSTRAINT billing_statement_sequence_check CHECK ((sequence >= 0)),
    CONSTRAINT billing_statement_version_check CHECK ((version >= 0))
);
ALTER TABLE public.billing_statement ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_statement_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.billing_statementline (
    id bigint NOT NULL,
    charge_type character varying(64) NOT NULL COLLATE pg_catalog."C",
    amount numeric(20,2) NOT NULL,
    statement_id bigint NOT NULL
);
ALTER TABLE public.billing_statementline ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.billing_statementline_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.collateral_amendment (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    change numeric(20,2) NOT NULL,
    expires date,
    taken date,
    earlier_expiry date,
    refusal text NOT NULL,
    market_id bigint NOT NULL,
    movement_id bigint,
    reversed_by_id bigint,
    instrument_id bigint NOT NULL,
    earlier_issuer_id bigint,
    issuer_id bigint
);
ALTER TABLE public.collateral_amendment ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.collateral_amendment_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.collateral_cashinterest (
    id bigint NOT NULL,
    month date NOT NULL,
    credited date NOT NULL,
    mean_balance numeric(20,2) NOT NULL,
    amount numeric(20,2) NOT NULL,
    explanation jsonb NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.collateral_cashinterest ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.collateral_cashinterest_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.collateral_cashyield (
    id bigint NOT NULL,
    effective date NOT NULL,
    annual_rate numeric(9,6) NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.collateral_cashyield ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.collateral_cashyield_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.collateral_instrument (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    kind character varying(16) NOT NULL,
    date date NOT NULL,
    expires date,
    amount numeric(20,2) NOT NULL,
    lapsed numeric(20,2) NOT NULL,
    over_limit_since date,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    posting_id bigint,
    replaces_id bigint,
    issuer_id bigint
);
ALTER TABLE public.collateral_instrument ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.collateral_instrument_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.collateral_instrumententry (
    id bigint NOT NULL,
    date date NOT NULL,
    kind character varying(16) NOT NULL,
    amount numeric(20,2) NOT NULL,
    amendment_id bigint,
    application_id bigint,
    correction_id bigint,
    instrument_id bigint NOT NULL,
    movement_id bigint
);
ALTER TABLE public.collateral_instrumententry ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.collateral_instrumententry_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.collateral_issuer (
    id bigint NOT NULL,
    code character varying(200) NOT NULL COLLATE pg_catalog."C",
    name character varying(200) NOT NULL,
    net_worth numeric(20,2),
    size character varying(4) NOT NULL,
    "group" character varying(200) NOT NULL COLLATE pg_catalog."C",
    market_id bigint NOT NULL
);
ALTER TABLE public.collateral_issuer ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.collateral_issuer_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.collateral_rating (
    id bigint NOT NULL,
    agency character varying(64) NOT NULL COLLATE pg_catalog."C",
    effective date NOT NULL,
    rating character varying(8) NOT NULL,
    issuer_id bigint NOT NULL
);
ALTER TABLE public.collateral_rating ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.collateral_rating_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_constraintday (
    id bigint NOT NULL,
    points bytea NOT NULL,
    "values" bytea NOT NULL,
    places smallint NOT NULL,
    width smallint NOT NULL,
    checksum bigint NOT NULL,
    count integer NOT NULL,
    kind character varying(16) NOT NULL,
    day date NOT NULL,
    version integer NOT NULL,
    current boolean NOT NULL,
    keys jsonb NOT NULL,
    origin character varying(255) NOT NULL,
    recorded date NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT congestion_constraintday_checksum_check CHECK ((checksum >= 0)),
    CONSTRAINT congestion_constraintday_count_check CHECK ((count >= 0)),
    CONSTRAINT congestion_constraintday_places_check CHECK ((places >= 0)),
    CONSTRAINT congestion_constraintday_version_check CHECK ((version >= 0)),
    CONSTRAINT congestion_constraintday_width_check CHECK ((width >= 0))
);
ALTER TABLE public.congestion_constraintday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_constraintday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_distribution (
    id bigint NOT NULL,
    kind character varying(12) NOT NULL,
    month date NOT NULL,
    run character varying(12) NOT NULL,
    version integer NOT NULL,
    current boolean NOT NULL,
    date date NOT NULL,
    income numeric(20,2) NOT NULL,
    shortfall numeric(20,2) NOT NULL,
    refund numeric(20,2) NOT NULL,
    to_load numeric(20,2) NOT NULL,
    kept numeric(20,2) NOT NULL,
    fund_opening numeric(20,2) NOT NULL,
    fund_closing numeric(20,2) NOT NULL,
    note text NOT NULL,
    explanation jsonb NOT NULL,
    load jsonb NOT NULL,
    stamp text NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT congestion_distribution_version_check CHECK ((version >= 0))
);
ALTER TABLE public.congestion_distribution ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_distribution_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_fuelprice (
    id bigint NOT NULL,
    day date NOT NULL,
    price numeric(10,5) NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.congestion_fuelprice ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_fuelprice_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_noderesource (
    id bigint NOT NULL,
    resource character varying(64) NOT NULL COLLATE pg_catalog."C",
    category character varying(24) NOT NULL,
    start date,
    "end" date,
    minimum numeric(16,6),
    maximum numeric(16,6),
    market_id bigint NOT NULL,
    point_id bigint NOT NULL
);
ALTER TABLE public.congestion_noderesource ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_noderesource_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_pointzone (
    id bigint NOT NULL,
    zone character varying(64) NOT NULL COLLATE pg_catalog."C",
    market_id bigint NOT NULL,
    point_id bigint NOT NULL
);
ALTER TABLE public.congestion_pointzone ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_pointzone_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_pool (
    id bigint NOT NULL,
    month date NOT NULL,
    name character varying(12) NOT NULL,
    zone character varying(64) NOT NULL COLLATE pg_catalog."C",
    value numeric(25,12) NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint
);
ALTER TABLE public.congestion_pool ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_pool_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_preassigned (
    id bigint NOT NULL,
    reference character varying(64) NOT NULL COLLATE pg_catalog."C",
    with_refund boolean NOT NULL,
    price numeric(16,6) NOT NULL,
    bill_on date,
    item_id bigint,
    market_id bigint NOT NULL,
    owner_id bigint NOT NULL
);
ALTER TABLE public.congestion_preassigned ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_preassigned_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_rentday (
    id bigint NOT NULL,
    day date NOT NULL,
    date date NOT NULL,
    rent numeric(20,2) NOT NULL,
    crr_amounts numeric(20,2) NOT NULL,
    shortfall numeric(20,2) NOT NULL,
    surplus numeric(20,2) NOT NULL,
    note text NOT NULL,
    hours jsonb NOT NULL,
    terms text NOT NULL,
    stamp text NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.congestion_rentday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_rentday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_share (
    id bigint NOT NULL,
    held_for integer NOT NULL,
    charge_type character varying(12) NOT NULL,
    zone character varying(64) NOT NULL COLLATE pg_catalog."C",
    amount numeric(20,2) NOT NULL,
    difference numeric(20,2) NOT NULL,
    explanation jsonb NOT NULL,
    distribution_id bigint NOT NULL,
    participant_id bigint,
    CONSTRAINT congestion_share_held_for_check CHECK ((held_for >= 0))
);
ALTER TABLE public.congestion_share ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_share_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.congestion_shortfallcharge (
    id bigint NOT NULL,
    operating_day date NOT NULL,
    held_for integer NOT NULL,
    version integer NOT NULL,
    current boolean NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    difference numeric(20,2) NOT NULL,
    explanation jsonb NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint,
    CONSTRAINT congestion_shortfallcharge_held_for_check CHECK ((held_for >= 0)),
    CONSTRAINT congestion_shortfallcharge_version_check CHECK ((version >= 0))
);
ALTER TABLE public.congestion_shortfallcharge ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.congestion_shortfallcharge_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_call (
    id bigint NOT NULL,
    date date NOT NULL,
    due date NOT NULL,
    amount numeric(20,2) NOT NULL,
    target numeric(20,2) NOT NULL,
    status character varying(8) NOT NULL,
    met date,
    explanation jsonb NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    result_id bigint NOT NULL,
    CONSTRAINT call_asks_for_something CHECK ((amount > (0)::numeric))
);
ALTER TABLE public.credit_call ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_call_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_creditwarning (
    id bigint NOT NULL,
    date date NOT NULL,
    ended date,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    result_id bigint NOT NULL
);
ALTER TABLE public.credit_creditwarning ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_creditwarning_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_dailymeans (
    id bigint NOT NULL,
    day date NOT NULL,
    stamp text NOT NULL,
    means bytea NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.credit_dailymeans ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_dailymeans_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_daysums (
    id bigint NOT NULL,
    day date NOT NULL,
    stamp character varying(64) NOT NULL,
    sums jsonb NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.credit_daysums ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_daysums_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_estimate (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    description text NOT NULL,
    invoiced date,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.credit_estimate ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_estimate_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_futuresmark (
    id bigint NOT NULL,
    date date NOT NULL,
    start date NOT NULL,
    "end" date NOT NULL,
    block character varying(8) NOT NULL,
    hour_ending smallint,
    price numeric(16,6) NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT credit_futuresmark_hour_ending_check CHECK ((hour_ending >= 0)),
    CONSTRAINT delivery_runs_forward CHECK (("end" >= start))
);
ALTER TABLE public.credit_futuresmark ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_futuresmark_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_input (
    id bigint NOT NULL,
    term character varying(8) NOT NULL,
    date date NOT NULL,
    value numeric(20,6) NOT NULL,
    counter_party_id bigint,
    market_id bigint NOT NULL
);
ALTER TABLE public.credit_input ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_input_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_operatorfigure (
    id bigint NOT NULL,
    date date NOT NULL,
    term character varying(16) NOT NULL,
    value numeric(20,2) NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.credit_operatorfigure ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_operatorfigure_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_operatorinvoice (
    id bigint NOT NULL,
    stream character varying(12) NOT NULL,
    issued date NOT NULL,
    amount numeric(20,2) NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.credit_operatorinvoice ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_operatorinvoice_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_postedadder (
    id bigint NOT NULL,
    target_date date NOT NULL,
    block character varying(8) NOT NULL,
    month date NOT NULL,
    adder numeric(16,6) NOT NULL,
    market_id bigint NOT NULL,
    sink_id bigint NOT NULL,
    source_id bigint NOT NULL
);
ALTER TABLE public.credit_postedadder ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_postedadder_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_proxy (
    id bigint NOT NULL,
    market_id bigint NOT NULL,
    point_id bigint NOT NULL,
    proxy_id bigint NOT NULL,
    CONSTRAINT proxy_is_another_point CHECK ((NOT (point_id = proxy_id)))
);
ALTER TABLE public.credit_proxy ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_proxy_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_recalculation (
    id bigint NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.credit_recalculation ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_recalculation_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_result (
    id bigint NOT NULL,
    date date NOT NULL,
    closing boolean NOT NULL,
    eal numeric(20,2) NOT NULL,
    fce numeric(20,2) NOT NULL,
    tpe numeric(20,2) NOT NULL,
    collateral numeric(20,2) NOT NULL,
    cover numeric(20,2) NOT NULL,
    required numeric(20,2) NOT NULL,
    acl numeric(20,2) NOT NULL,
    crr_limit numeric(20,2) NOT NULL,
    dam_limit numeric(20,2) NOT NULL,
    standing character varying(8) NOT NULL,
    terms jsonb NOT NULL,
    explanation jsonb NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    run_id bigint NOT NULL,
    form character varying(16) NOT NULL,
    short_in_form numeric(20,2) NOT NULL
);
ALTER TABLE public.credit_result ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_result_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.credit_run (
    id bigint NOT NULL,
    date date NOT NULL,
    closing boolean NOT NULL,
    method character varying(16) NOT NULL,
    settings jsonb NOT NULL,
    created timestamp with time zone NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.credit_run ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.credit_run_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_auctionpricesheet (
    id bigint NOT NULL,
    points bytea NOT NULL,
    "values" bytea NOT NULL,
    places smallint NOT NULL,
    width smallint NOT NULL,
    checksum bigint NOT NULL,
    count integer NOT NULL,
    month date NOT NULL,
    block character varying(8) NOT NULL,
    batch_id bigint NOT NULL,
    CONSTRAINT crr_auctionpricesheet_checksum_check CHECK ((checksum >= 0)),
    CONSTRAINT crr_auctionpricesheet_count_check CHECK ((count >= 0)),
    CONSTRAINT crr_auctionpricesheet_places_check CHECK ((places >= 0)),
    CONSTRAINT crr_auctionpricesheet_width_check CHECK ((width >= 0))
);
ALTER TABLE public.crr_auctionpricesheet ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_auctionpricesheet_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_baseloading (
    id bigint NOT NULL,
    whole_market boolean NOT NULL,
    owners jsonb NOT NULL,
    "references" text NOT NULL,
    batch_id bigint NOT NULL
);
ALTER TABLE public.crr_baseloading ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_baseloading_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_batch (
    id bigint NOT NULL,
    kind character varying(12) NOT NULL,
    auction character varying(200) NOT NULL COLLATE pg_catalog."C",
    stage smallint NOT NULL,
    origin character varying(255) NOT NULL,
    first date NOT NULL,
    last date NOT NULL,
    count integer NOT NULL,
    recorded date NOT NULL,
    effective date,
    needs_payment boolean NOT NULL,
    held_for integer NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT crr_batch_count_check CHECK ((count >= 0)),
    CONSTRAINT crr_batch_held_for_check CHECK ((held_for >= 0)),
    CONSTRAINT crr_batch_stage_check CHECK ((stage >= 0))
);
ALTER TABLE public.crr_batch ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_batch_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_crr (
    id bigint NOT NULL,
    reference character varying(64) NOT NULL COLLATE pg_catalog."C",
    edition smallint NOT NULL,
    side character varying(4) NOT NULL,
    original character varying(64) NOT NULL COLLATE pg_catalog."C",
    hedge_type character varying(3) NOT NULL,
    block character varying(8) NOT NULL,
    start date NOT NULL,
    "end" date NOT NULL,
    mw numeric(8,1) NOT NULL,
    price numeric(16,6) NOT NULL,
    batch_id bigint NOT NULL,
    market_id bigint NOT NULL,
    owner_id bigint NOT NULL,
    flowgate_id bigint,
    sink_id bigint,
    source_id bigint,
    CONSTRAINT crr_crr_edition_check CHECK ((edition >= 0)),
    CONSTRAINT crr_has_mw_and_days CHECK ((("end" >= start) AND (mw > (0)::numeric)))
);
ALTER TABLE public.crr_crr ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_crr_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_damoutage (
    id bigint NOT NULL,
    day date NOT NULL,
    reason text NOT NULL,
    withdrawn boolean NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.crr_damoutage ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_damoutage_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_ownership (
    id bigint NOT NULL,
    date date NOT NULL,
    batch_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.crr_ownership ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_ownership_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_pack (
    id bigint NOT NULL,
    first date NOT NULL,
    last date NOT NULL,
    records bytea NOT NULL,
    batch_id bigint NOT NULL,
    owner_id bigint NOT NULL
);
ALTER TABLE public.crr_pack ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_pack_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_point (
    id bigint NOT NULL,
    kind character varying(10) NOT NULL,
    code character varying(64) NOT NULL COLLATE pg_catalog."C",
    number integer NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT crr_point_number_check CHECK ((number >= 0))
);
ALTER TABLE public.crr_point ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_point_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_pointtype (
    id bigint NOT NULL,
    type character varying(10) NOT NULL,
    by_hand boolean NOT NULL,
    origin character varying(255) NOT NULL,
    recorded date NOT NULL,
    market_id bigint NOT NULL,
    point_id bigint NOT NULL
);
ALTER TABLE public.crr_pointtype ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_pointtype_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_pricecorrection (
    id bigint NOT NULL,
    kind character varying(10) NOT NULL,
    day date NOT NULL,
    period smallint NOT NULL,
    hour_ending smallint NOT NULL,
    repeated_hour boolean NOT NULL,
    "interval" smallint,
    original numeric(16,6) NOT NULL,
    corrected numeric(16,6) NOT NULL,
    "time" timestamp with time zone NOT NULL,
    origin character varying(255) NOT NULL,
    recorded date NOT NULL,
    market_id bigint NOT NULL,
    point_id bigint NOT NULL,
    CONSTRAINT crr_pricecorrection_hour_ending_check CHECK ((hour_ending >= 0)),
    CONSTRAINT crr_pricecorrection_interval_check CHECK (("interval" >= 0)),
    CONSTRAINT crr_pricecorrection_period_check CHECK ((period >= 0))
);
ALTER TABLE public.crr_pricecorrection ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_pricecorrection_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_priceday (
    id bigint NOT NULL,
    points bytea NOT NULL,
    "values" bytea NOT NULL,
    places smallint NOT NULL,
    width smallint NOT NULL,
    checksum bigint NOT NULL,
    count integer NOT NULL,
    kind character varying(10) NOT NULL,
    day date NOT NULL,
    version integer NOT NULL,
    current boolean NOT NULL,
    corrected integer NOT NULL,
    origin character varying(255) NOT NULL,
    recorded date NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT crr_priceday_checksum_check CHECK ((checksum >= 0)),
    CONSTRAINT crr_priceday_corrected_check CHECK ((corrected >= 0)),
    CONSTRAINT crr_priceday_count_check CHECK ((count >= 0)),
    CONSTRAINT crr_priceday_places_check CHECK ((places >= 0)),
    CONSTRAINT crr_priceday_version_check CHECK ((version >= 0)),
    CONSTRAINT crr_priceday_width_check CHECK ((width >= 0))
);
ALTER TABLE public.crr_priceday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_priceday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_reduction (
    id bigint NOT NULL,
    reason character varying(8) NOT NULL,
    start date NOT NULL,
    "end" date NOT NULL,
    mw numeric(8,1) NOT NULL,
    batch_id bigint NOT NULL,
    cause_id bigint,
    crr_id bigint NOT NULL,
    owner_id bigint NOT NULL
);
ALTER TABLE public.crr_reduction ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_reduction_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_settledday (
    id bigint NOT NULL,
    day date NOT NULL,
    stale boolean NOT NULL,
    real_time boolean NOT NULL,
    unpriced_crrs integer NOT NULL,
    priced_points bytea NOT NULL,
    priced_flowgates boolean NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT crr_settledday_unpriced_crrs_check CHECK ((unpriced_crrs >= 0))
);
ALTER TABLE public.crr_settledday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_settledday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.crr_settlement (
    id bigint NOT NULL,
    operating_day date NOT NULL,
    held_for integer NOT NULL,
    version integer NOT NULL,
    current boolean NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    difference numeric(20,2) NOT NULL,
    crrs integer NOT NULL,
    unpriced_crrs integer NOT NULL,
    explanation jsonb NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint,
    by_type jsonb,
    hours jsonb,
    stream character varying(3) DEFAULT 'DAM'::character varying NOT NULL,
    CONSTRAINT crr_settlement_crrs_check CHECK ((crrs >= 0)),
    CONSTRAINT crr_settlement_held_for_check CHECK ((held_for >= 0)),
    CONSTRAINT crr_settlement_unpriced_crrs_check CHECK ((unpriced_crrs >= 0)),
    CONSTRAINT crr_settlement_version_check CHECK ((version >= 0))
);
ALTER TABLE public.crr_settlement ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.crr_settlement_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_activity (
    id bigint NOT NULL,
    month date NOT NULL,
    category character varying(20) NOT NULL,
    run character varying(10) NOT NULL,
    mwh numeric(21,6) NOT NULL,
    insured boolean NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.defaults_activity ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_activity_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_breach (
    id bigint NOT NULL,
    kind character varying(20) NOT NULL,
    reference character varying(128) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    cure_by date NOT NULL,
    cured_on date,
    count integer NOT NULL,
    factor numeric(9,4) NOT NULL,
    factor_until date NOT NULL,
    terminate boolean NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    ended_on date,
    form character varying(16) NOT NULL,
    until_ended boolean NOT NULL,
    earlier_levels jsonb NOT NULL,
    waived_on date,
    CONSTRAINT defaults_breach_count_check CHECK ((count >= 0))
);
ALTER TABLE public.defaults_breach ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_breach_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_case (
    id bigint NOT NULL,
    reference character varying(128) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    billing_month date NOT NULL,
    declared_on date,
    closed_on date,
    liquidating boolean NOT NULL,
    gains_held numeric(20,2) NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT gains_held_not_negative CHECK ((gains_held >= (0)::numeric))
);
ALTER TABLE public.defaults_case ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_case_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_charge (
    id bigint NOT NULL,
    amount numeric(20,2) NOT NULL,
    equal_part numeric(20,2) NOT NULL,
    returned numeric(20,2) NOT NULL,
    item_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    levy_id bigint NOT NULL,
    CONSTRAINT uplift_charge_within_amount CHECK (((returned >= (0)::numeric) AND (returned <= amount)))
);
ALTER TABLE public.defaults_charge ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_charge_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_claim (
    id bigint NOT NULL,
    holder character varying(10) NOT NULL,
    amount numeric(20,2) NOT NULL,
    origin_id bigint NOT NULL,
    debt_id bigint NOT NULL,
    levy_id bigint,
    shortfall_id bigint NOT NULL,
    CONSTRAINT claim_names_its_levy CHECK (((((holder)::text = ANY ((ARRAY['short'::character varying, 'fund'::character varying])::text[])) AND (levy_id IS NULL)) OR (((holder)::text = ANY ((ARRAY['billed'::character varying, 'uplift'::character varying])::text[])) AND (levy_id IS NOT NULL)))),
    CONSTRAINT claim_not_negative CHECK ((amount >= (0)::numeric))
);
ALTER TABLE public.defaults_claim ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_claim_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_cut (
    id bigint NOT NULL,
    amount numeric(20,2) NOT NULL,
    short numeric(20,2) NOT NULL,
    explanation jsonb NOT NULL,
    invoice_id bigint NOT NULL,
    shortfall_id bigint NOT NULL,
    CONSTRAINT cut_within_amount CHECK (((short >= (0)::numeric) AND (short <= amount)))
);
ALTER TABLE public.defaults_cut ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_cut_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_debt (
    id bigint NOT NULL,
    kind character varying(10) NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    outstanding numeric(20,2) NOT NULL,
    apart numeric(20,2) NOT NULL,
    breach_id bigint,
    case_id bigint NOT NULL,
    invoice_id bigint,
    CONSTRAINT debt_within_amount CHECK (((apart >= (0)::numeric) AND (outstanding >= (0)::numeric) AND (outstanding <= amount)))
);
ALTER TABLE public.defaults_debt ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_debt_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_declaration (
    id bigint NOT NULL,
    reference character varying(128) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    case_id bigint,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    withdrawn_on date,
    CONSTRAINT opening_debt_not_negative CHECK ((amount >= (0)::numeric))
);
ALTER TABLE public.defaults_declaration ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_declaration_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_event (
    id bigint NOT NULL,
    date date NOT NULL,
    kind character varying(20) NOT NULL,
    amount numeric(20,2) NOT NULL,
    surplus numeric(20,2) NOT NULL,
    memo text NOT NULL,
    case_id bigint NOT NULL
);
ALTER TABLE public.defaults_event ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_event_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_funddeposit (
    id bigint NOT NULL,
    reference character varying(128) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    booked boolean NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint,
    CONSTRAINT fund_deposit_positive CHECK ((amount > (0)::numeric))
);
ALTER TABLE public.defaults_funddeposit ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_funddeposit_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_fundentry (
    id bigint NOT NULL,
    date date NOT NULL,
    kind character varying(20) NOT NULL,
    amount numeric(20,2) NOT NULL,
    debt_id bigint,
    market_id bigint NOT NULL,
    participant_id bigint
);
ALTER TABLE public.defaults_fundentry ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_fundentry_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_instalment (
    id bigint NOT NULL,
    due date NOT NULL,
    amount numeric(20,2) NOT NULL,
    plan_id bigint NOT NULL,
    CONSTRAINT plan_instalment_positive CHECK ((amount > (0)::numeric))
);
ALTER TABLE public.defaults_instalment ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_instalment_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_levy (
    id bigint NOT NULL,
    method character varying(32) NOT NULL,
    first_month date NOT NULL,
    last_month date NOT NULL,
    amount numeric(20,2) NOT NULL,
    returned numeric(20,2) NOT NULL,
    collected boolean NOT NULL,
    case_id bigint NOT NULL,
    origin_id bigint NOT NULL,
    uplift_set_id bigint NOT NULL,
    outside numeric(20,2) NOT NULL,
    CONSTRAINT levy_within_amount CHECK (((returned >= (0)::numeric) AND (returned <= amount)))
);
ALTER TABLE public.defaults_levy ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_levy_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_plan (
    id bigint NOT NULL,
    reference character varying(128) NOT NULL COLLATE pg_catalog."C",
    kind character varying(10) NOT NULL,
    date date NOT NULL,
    status character varying(10) NOT NULL,
    ended_on date,
    case_id bigint,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.defaults_plan ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_plan_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_shortfall (
    id bigint NOT NULL,
    date date NOT NULL,
    stream character varying(16) NOT NULL,
    amount numeric(20,2) NOT NULL,
    carried numeric(20,2) NOT NULL,
    creditors_short numeric(20,2) NOT NULL,
    operator_short numeric(20,2) NOT NULL,
    cycle_id bigint,
    market_id bigint NOT NULL,
    on_revenue boolean NOT NULL,
    CONSTRAINT shortfall_within_amount CHECK (((creditors_short >= (0)::numeric) AND (creditors_short <= (amount - carried)) AND (operator_short >= (0)::numeric) AND (operator_short <= carried)))
);
ALTER TABLE public.defaults_shortfall ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_shortfall_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.defaults_upliftset (
    id bigint NOT NULL,
    number integer NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT defaults_upliftset_number_check CHECK ((number >= 0))
);
ALTER TABLE public.defaults_upliftset ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.defaults_upliftset_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_dispute (
    id bigint NOT NULL,
    number character varying(80) NOT NULL COLLATE pg_catalog."C",
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    filed date NOT NULL,
    type character varying(16) NOT NULL,
    contact_name character varying(200) NOT NULL,
    contact_details character varying(200) NOT NULL,
    stream character varying(3) NOT NULL,
    first_day date,
    last_day date,
    released date,
    charge_type character varying(64) NOT NULL COLLATE pg_catalog."C",
    period character varying(200) NOT NULL,
    amount numeric(20,2),
    reasons text NOT NULL,
    status character varying(12) NOT NULL,
    file_by date,
    rejection text NOT NULL,
    incomplete boolean NOT NULL,
    data_due date,
    resolution character varying(24) NOT NULL,
    resolved date,
    granted numeric(20,2) NOT NULL,
    answer_by date,
    exceptions_rejected boolean NOT NULL,
    closes_on date,
    ended date,
    invoice_id bigint,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.disputes_dispute ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_dispute_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_disputedday (
    id bigint NOT NULL,
    operating_day date NOT NULL,
    change numeric(20,2),
    dispute_id bigint NOT NULL,
    statement_id bigint NOT NULL
);
ALTER TABLE public.disputes_disputedday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_disputedday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_disputeevent (
    id bigint NOT NULL,
    date date NOT NULL,
    what character varying(64) NOT NULL,
    note text NOT NULL,
    by character varying(320) NOT NULL,
    dispute_id bigint NOT NULL
);
ALTER TABLE public.disputes_disputeevent ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_disputeevent_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_evidence (
    id bigint NOT NULL,
    date date NOT NULL,
    name character varying(255) NOT NULL,
    note text NOT NULL,
    size integer NOT NULL,
    sha256 character varying(64) NOT NULL,
    content bytea NOT NULL,
    dispute_id bigint NOT NULL,
    CONSTRAINT disputes_evidence_size_check CHECK ((size >= 0))
);
ALTER TABLE public.disputes_evidence ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_evidence_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_heldprices (
    id bigint NOT NULL,
    kind character varying(10) NOT NULL,
    day date NOT NULL,
    origin character varying(255) NOT NULL,
    received date NOT NULL,
    digest character varying(64) NOT NULL,
    prices jsonb NOT NULL,
    count integer NOT NULL,
    impacts jsonb NOT NULL,
    for_board boolean NOT NULL,
    notice_by date NOT NULL,
    status character varying(8) NOT NULL,
    authority character varying(16) NOT NULL,
    decided date,
    note text NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT disputes_heldprices_count_check CHECK ((count >= 0))
);
ALTER TABLE public.disputes_heldprices ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_heldprices_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_marketnotice (
    id bigint NOT NULL,
    date date NOT NULL,
    stream character varying(3) NOT NULL,
    reason text NOT NULL,
    operating_days jsonb NOT NULL,
    totals jsonb NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.disputes_marketnotice ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_marketnotice_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_operatorstatement (
    id bigint NOT NULL,
    stream character varying(3) NOT NULL,
    operating_day date NOT NULL,
    run character varying(12) NOT NULL,
    version integer NOT NULL,
    channel integer,
    number character varying(200) NOT NULL,
    issued date,
    amount numeric(20,2) NOT NULL,
    lines jsonb NOT NULL,
    origin character varying(255) NOT NULL,
    status character varying(10) NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    CONSTRAINT disputes_operatorstatement_channel_check CHECK ((channel >= 0)),
    CONSTRAINT disputes_operatorstatement_version_check CHECK ((version >= 0))
);
ALTER TABLE public.disputes_operatorstatement ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_operatorstatement_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_readingerror (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    operating_day date NOT NULL,
    reading text NOT NULL,
    reason text NOT NULL,
    found date NOT NULL,
    withdrawn date,
    trigger character varying(16) NOT NULL,
    resettled date,
    batch_id bigint,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.disputes_readingerror ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_readingerror_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_remedy (
    id bigint NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    from_adr boolean NOT NULL,
    lands_on character varying(12) NOT NULL,
    known_through bigint NOT NULL,
    charge_id bigint,
    day_id bigint,
    dispute_id bigint NOT NULL,
    invoice_id bigint,
    market_id bigint NOT NULL,
    statement_id bigint,
    inputs jsonb NOT NULL,
    readings text NOT NULL
);
ALTER TABLE public.disputes_remedy ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_remedy_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.disputes_statementerror (
    id bigint NOT NULL,
    reference character varying(200) NOT NULL COLLATE pg_catalog."C",
    charge_type character varying(64) NOT NULL COLLATE pg_catalog."C",
    amount numeric(20,2) NOT NULL,
    reason text NOT NULL,
    unbalanced boolean NOT NULL,
    found date NOT NULL,
    withdrawn date,
    trigger character varying(16) NOT NULL,
    market_id bigint NOT NULL,
    resettlement_id bigint,
    statement_id bigint NOT NULL
);
ALTER TABLE public.disputes_statementerror ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.disputes_statementerror_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.django_admin_log (
    id integer NOT NULL,
    action_time timestamp with time zone NOT NULL,
    object_id text,
    object_repr character varying(200) NOT NULL,
    action_flag smallint NOT NULL,
    change_message text NOT NULL,
    content_type_id integer,
    user_id integer NOT NULL,
    CONSTRAINT django_admin_log_action_flag_check CHECK ((action_flag >= 0))
);
ALTER TABLE public.django_admin_log ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.django_admin_log_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.django_content_type (
    id integer NOT NULL,
    app_label character varying(100) NOT NULL,
    model character varying(100) NOT NULL
);
ALTER TABLE public.django_content_type ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.django_content_type_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.django_session (
    session_key character varying(40) NOT NULL,
    session_data text NOT NULL,
    expire_date timestamp with time zone NOT NULL
);
CREATE TABLE public.downloads_download (
    id bigint NOT NULL,
    kind character varying(64) NOT NULL,
    report integer NOT NULL,
    document character varying(40) NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    published timestamp with time zone NOT NULL,
    day date NOT NULL,
    "interval" character varying(20) NOT NULL,
    status character varying(10) NOT NULL,
    error text NOT NULL,
    downloaded timestamp with time zone,
    size bigint,
    sha256 character varying(64) NOT NULL,
    content bytea,
    log_id bigint,
    market_id bigint NOT NULL,
    CONSTRAINT downloads_download_report_check CHECK ((report >= 0)),
    CONSTRAINT downloads_download_size_check CHECK ((size >= 0))
);
ALTER TABLE public.downloads_download ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.downloads_download_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.downloads_fetch (
    id bigint NOT NULL,
    kinds text NOT NULL,
    since date,
    status character varying(12) NOT NULL,
    summary text NOT NULL,
    problems jsonb NOT NULL,
    notes jsonb NOT NULL,
    started timestamp with time zone NOT NULL,
    seen timestamp with time zone NOT NULL,
    session integer NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.downloads_fetch ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.downloads_fetch_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.drill_defaulter (
    id bigint NOT NULL,
    replay numeric(20,2),
    unpaid numeric(20,2),
    collateral_drawn numeric(20,2),
    set_off numeric(20,2),
    fund_paid numeric(20,2),
    kept_apart numeric(20,2),
    loss numeric(20,2),
    counter_party_id bigint NOT NULL,
    drill_id bigint NOT NULL,
    energy numeric(20,2),
    liquidation numeric(20,2),
    round smallint DEFAULT 1 NOT NULL,
    CONSTRAINT drill_defaulter_round_check CHECK ((round >= 0))
);
ALTER TABLE public.drill_defaulter ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.drill_defaulter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.drill_drill (
    id bigint NOT NULL,
    replay_from date,
    replay_to date,
    replay_onto date,
    created timestamp with time zone NOT NULL,
    date date,
    method character varying(32) NOT NULL,
    loss numeric(20,2),
    notes jsonb NOT NULL,
    explanation jsonb,
    job_id bigint,
    market_id bigint NOT NULL,
    requested_by_id integer,
    discount numeric(5,4),
    rounds smallint DEFAULT 1 NOT NULL,
    CONSTRAINT drill_drill_rounds_check CHECK ((rounds >= 0))
);
ALTER TABLE public.drill_drill ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.drill_drill_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.drill_impact (
    id bigint NOT NULL,
    method character varying(32) NOT NULL,
    short_paid numeric(20,2) NOT NULL,
    replay numeric(20,2) NOT NULL,
    share numeric(20,2) NOT NULL,
    acl_before numeric(20,2) NOT NULL,
    acl_after numeric(20,2) NOT NULL,
    pushed_over boolean NOT NULL,
    counter_party_id bigint NOT NULL,
    drill_id bigint NOT NULL,
    energy numeric(20,2),
    fce_change numeric(20,2)
);
ALTER TABLE public.drill_impact ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.drill_impact_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.drill_share (
    id bigint NOT NULL,
    method character varying(32) NOT NULL,
    amount numeric(20,2) NOT NULL,
    explanation jsonb NOT NULL,
    drill_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.drill_share ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.drill_share_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.energy_computedstatement (
    id bigint NOT NULL,
    layout text NOT NULL,
    "values" bytea NOT NULL,
    participant_id bigint NOT NULL,
    statement_id bigint NOT NULL,
    run_id bigint NOT NULL
);
ALTER TABLE public.energy_computedstatement ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.energy_computedstatement_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.energy_determinant (
    id bigint NOT NULL,
    name character varying(32) NOT NULL COLLATE pg_catalog."C",
    count integer NOT NULL,
    scale integer NOT NULL,
    points bytea NOT NULL,
    labels text NOT NULL,
    "values" bytea NOT NULL,
    lines bytea NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    batch_id bigint NOT NULL,
    CONSTRAINT energy_determinant_count_check CHECK ((count >= 0)),
    CONSTRAINT energy_determinant_scale_check CHECK ((scale >= 0))
);
ALTER TABLE public.energy_determinant ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.energy_determinant_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.energy_determinantbatch (
    id bigint NOT NULL,
    day date NOT NULL,
    run character varying(12) NOT NULL,
    version integer NOT NULL,
    rank smallint NOT NULL,
    origin character varying(255) NOT NULL,
    sheets text[] NOT NULL,
    count integer NOT NULL,
    recorded date NOT NULL,
    withdrawn boolean NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT energy_determinantbatch_count_check CHECK ((count >= 0)),
    CONSTRAINT energy_determinantbatch_rank_check CHECK ((rank >= 0)),
    CONSTRAINT energy_determinantbatch_version_check CHECK ((version >= 0))
);
ALTER TABLE public.energy_determinantbatch ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.energy_determinantbatch_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.energy_determinantday (
    id bigint NOT NULL,
    day date NOT NULL,
    stale boolean NOT NULL,
    revision integer NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT energy_determinantday_revision_check CHECK ((revision >= 0))
);
ALTER TABLE public.energy_determinantday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.energy_determinantday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.energy_energyrun (
    id bigint NOT NULL,
    operating_day date NOT NULL,
    stream character varying(3) NOT NULL,
    run character varying(12) NOT NULL,
    version integer NOT NULL,
    date date NOT NULL,
    reason text NOT NULL,
    statements integer NOT NULL,
    warnings text[] NOT NULL,
    participants bigint[] NOT NULL,
    inputs jsonb NOT NULL,
    totals jsonb NOT NULL,
    unallocated jsonb NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT energy_energyrun_statements_check CHECK ((statements >= 0)),
    CONSTRAINT energy_energyrun_version_check CHECK ((version >= 0))
);
ALTER TABLE public.energy_energyrun ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.energy_energyrun_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.energy_importedline (
    id bigint NOT NULL,
    stream character varying(3) NOT NULL,
    operating_day date NOT NULL,
    run character varying(12) NOT NULL,
    version integer NOT NULL,
    charge_type character varying(64) NOT NULL COLLATE pg_catalog."C",
    amount numeric(20,2) NOT NULL,
    origin character varying(300) NOT NULL,
    withdrawn boolean NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    statement_id bigint,
    CONSTRAINT energy_importedline_version_check CHECK ((version >= 0))
);
ALTER TABLE public.energy_importedline ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.energy_importedline_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.energy_metercoverage (
    id bigint NOT NULL,
    operating_day date NOT NULL,
    reader character varying(64) NOT NULL COLLATE pg_catalog."C",
    meters integer NOT NULL,
    received integer NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT coverage_within_meters CHECK ((received <= meters)),
    CONSTRAINT energy_metercoverage_meters_check CHECK ((meters >= 0)),
    CONSTRAINT energy_metercoverage_received_check CHECK ((received >= 0))
);
ALTER TABLE public.energy_metercoverage ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.energy_metercoverage_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.files_importfile (
    id bigint NOT NULL,
    name text NOT NULL,
    size bigint NOT NULL,
    sha256 character varying(64) NOT NULL,
    content bytea,
    log_id bigint NOT NULL,
    CONSTRAINT files_importfile_size_check CHECK ((size >= 0))
);
ALTER TABLE public.files_importfile ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.files_importfile_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.files_importlog (
    id bigint NOT NULL,
    kind character varying(64) NOT NULL,
    options jsonb NOT NULL,
    dry_run boolean NOT NULL,
    status character varying(10) NOT NULL,
    rows bigint NOT NULL,
    counts jsonb NOT NULL,
    preview jsonb NOT NULL,
    warnings jsonb NOT NULL,
    approvals jsonb NOT NULL,
    error text NOT NULL,
    problems jsonb NOT NULL,
    created timestamp with time zone NOT NULL,
    finished timestamp with time zone,
    approved_by_id integer,
    job_id bigint,
    market_id bigint NOT NULL,
    requested_by_id integer,
    act_keys jsonb NOT NULL,
    made jsonb DEFAULT '[]'::jsonb NOT NULL,
    CONSTRAINT files_importlog_rows_check CHECK ((rows >= 0))
);
ALTER TABLE public.files_importlog ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.files_importlog_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.files_reportrun (
    id bigint NOT NULL,
    name character varying(64) NOT NULL,
    format character varying(16) NOT NULL,
    date date,
    options jsonb NOT NULL,
    uploads bytea,
    business_date date,
    rows bigint,
    warnings jsonb NOT NULL,
    error text NOT NULL,
    filename text NOT NULL,
    content_type text NOT NULL,
    size bigint,
    content bytea,
    created timestamp with time zone NOT NULL,
    finished timestamp with time zone,
    expires timestamp with time zone NOT NULL,
    counter_party_id bigint,
    job_id bigint,
    market_id bigint NOT NULL,
    requested_by_id integer NOT NULL,
    CONSTRAINT files_reportrun_rows_check CHECK ((rows >= 0)),
    CONSTRAINT files_reportrun_size_check CHECK ((size >= 0))
);
ALTER TABLE public.files_reportrun ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.files_reportrun_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.forecast_forecast (
    id bigint NOT NULL,
    name character varying(100) NOT NULL,
    base boolean NOT NULL,
    through date NOT NULL,
    scenario jsonb NOT NULL,
    created timestamp with time zone NOT NULL,
    date date,
    summary text NOT NULL,
    notes jsonb NOT NULL,
    error text NOT NULL,
    counter_party_id bigint,
    job_id bigint,
    market_id bigint NOT NULL,
    owner_id bigint,
    requested_by_id integer
);
ALTER TABLE public.forecast_forecast ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.forecast_forecast_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.forecast_forecastday (
    id bigint NOT NULL,
    date date NOT NULL,
    tpe numeric(20,2) NOT NULL,
    collateral numeric(20,2) NOT NULL,
    required numeric(20,2) NOT NULL,
    call numeric(20,2) NOT NULL,
    call_due date,
    estimated numeric(20,2) NOT NULL,
    invoiced numeric(20,2) NOT NULL,
    invoices_due numeric(20,2) NOT NULL,
    paid_out numeric(20,2) NOT NULL,
    cash_needed numeric(20,2) NOT NULL,
    base_tpe numeric(20,2),
    base_call numeric(20,2),
    why text NOT NULL,
    against_base text NOT NULL,
    terms jsonb NOT NULL,
    explanation jsonb,
    counter_party_id bigint NOT NULL,
    forecast_id bigint NOT NULL,
    reader_id bigint
);
ALTER TABLE public.forecast_forecastday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.forecast_forecastday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.forecast_scenariofile (
    id bigint NOT NULL,
    kind character varying(64) NOT NULL,
    name character varying(255) NOT NULL,
    content bytea NOT NULL,
    forecast_id bigint NOT NULL
);
ALTER TABLE public.forecast_scenariofile ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.forecast_scenariofile_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_distribution (
    id bigint NOT NULL,
    for_month date NOT NULL,
    component character varying(10) NOT NULL,
    billing_month date NOT NULL,
    issued date NOT NULL,
    totals_in_force integer NOT NULL,
    holdback_rate numeric(13,12) NOT NULL,
    rounding character varying(20) NOT NULL,
    billed numeric(20,2) NOT NULL,
    holdback numeric(20,2) NOT NULL,
    unpaid numeric(20,2) NOT NULL,
    held numeric(20,2) NOT NULL,
    undistributed numeric(20,2) NOT NULL,
    odd_cents numeric(20,2) NOT NULL,
    explanation jsonb NOT NULL,
    event_id bigint NOT NULL,
    CONSTRAINT interest_distribution_totals_in_force_check CHECK ((totals_in_force >= 0))
);
ALTER TABLE public.interest_distribution ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_distribution_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_election (
    id bigint NOT NULL,
    elected date NOT NULL,
    instalments smallint NOT NULL,
    annual_rate numeric(9,6) NOT NULL,
    participant_id bigint NOT NULL,
    event_id bigint NOT NULL,
    CONSTRAINT interest_election_instalments_check CHECK ((instalments >= 0))
);
ALTER TABLE public.interest_election ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_election_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_event (
    id bigint NOT NULL,
    code character varying(64) NOT NULL COLLATE pg_catalog."C",
    area character varying(200) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    first_month date NOT NULL,
    bills smallint NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT interest_event_bills_check CHECK ((bills >= 0))
);
ALTER TABLE public.interest_event ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_event_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_fercrate (
    id bigint NOT NULL,
    quarter date NOT NULL,
    annual_rate numeric(9,6) NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.interest_fercrate ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_fercrate_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_interestcharge (
    id bigint NOT NULL,
    reason character varying(16) NOT NULL,
    principal numeric(20,2) NOT NULL,
    after date NOT NULL,
    through date NOT NULL,
    amount numeric(20,2),
    explanation jsonb,
    invoice_id bigint NOT NULL,
    item_id bigint,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.interest_interestcharge ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_interestcharge_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_line (
    id bigint NOT NULL,
    line_item smallint NOT NULL,
    part character varying(10) NOT NULL,
    kind character varying(10) NOT NULL,
    shown_as character varying(10) NOT NULL,
    amount numeric(20,2) NOT NULL,
    "position" smallint NOT NULL,
    distribution_id bigint NOT NULL,
    item_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    CONSTRAINT interest_line_line_item_check CHECK ((line_item >= 0)),
    CONSTRAINT interest_line_position_check CHECK (("position" >= 0))
);
ALTER TABLE public.interest_line ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_line_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_monthtotal (
    id bigint NOT NULL,
    billing_month date NOT NULL,
    area character varying(200) NOT NULL COLLATE pg_catalog."C",
    version integer NOT NULL,
    issued date NOT NULL,
    total_charges numeric(20,2) NOT NULL,
    total_monthly_charge numeric(20,2) NOT NULL,
    bonus_holdback numeric(20,2) NOT NULL,
    monthly_charge numeric(20,2) NOT NULL,
    interest_charge numeric(20,2) NOT NULL,
    total_interest_charge numeric(20,2) NOT NULL,
    interest_holdback numeric(20,2) NOT NULL,
    potential_bonus numeric(20,2) NOT NULL,
    monthly_credit numeric(20,2) NOT NULL,
    interest_credit numeric(20,2) NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    CONSTRAINT interest_monthtotal_version_check CHECK ((version >= 0))
);
ALTER TABLE public.interest_monthtotal ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_monthtotal_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.interest_total (
    id bigint NOT NULL,
    revision integer NOT NULL,
    effective date NOT NULL,
    charge numeric(20,2),
    bonus numeric(20,2),
    event_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    CONSTRAINT interest_total_revision_check CHECK ((revision >= 0)),
    CONSTRAINT performance_total_not_negative CHECK (((bonus >= (0)::numeric) AND (charge >= (0)::numeric)))
);
ALTER TABLE public.interest_total ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.interest_total_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.jobs_dayclose (
    id bigint NOT NULL,
    date date NOT NULL,
    steps jsonb NOT NULL,
    settings jsonb NOT NULL,
    closed timestamp with time zone,
    market_id bigint NOT NULL,
    inputs jsonb NOT NULL,
    seals integer NOT NULL,
    shards jsonb NOT NULL,
    CONSTRAINT jobs_dayclose_seals_check CHECK ((seals >= 0))
);
ALTER TABLE public.jobs_dayclose ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.jobs_dayclose_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.jobs_heartbeat (
    id bigint NOT NULL,
    name character varying(255) NOT NULL,
    role character varying(10) NOT NULL,
    queues jsonb NOT NULL,
    seen timestamp with time zone NOT NULL
);
ALTER TABLE public.jobs_heartbeat ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.jobs_heartbeat_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.jobs_inboxentry (
    id bigint NOT NULL,
    number bigint NOT NULL,
    kind character varying(32) NOT NULL,
    summary text NOT NULL,
    request jsonb NOT NULL,
    actor text NOT NULL,
    accepted timestamp with time zone NOT NULL,
    status character varying(10) NOT NULL,
    applied_on date,
    outcome jsonb,
    error text NOT NULL,
    market_id bigint NOT NULL,
    requested_by_id integer,
    CONSTRAINT jobs_inboxentry_number_check CHECK ((number >= 0))
);
ALTER TABLE public.jobs_inboxentry ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.jobs_inboxentry_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.jobs_job (
    id bigint NOT NULL,
    kind character varying(64) NOT NULL,
    key character varying(255) NOT NULL COLLATE pg_catalog."C",
    args jsonb NOT NULL,
    queue character varying(32) NOT NULL,
    status character varying(10) NOT NULL,
    due_at timestamp with time zone NOT NULL,
    sent_at timestamp with time zone,
    attempts integer NOT NULL,
    claims integer NOT NULL,
    rerun boolean NOT NULL,
    progress double precision NOT NULL,
    progress_note text NOT NULL,
    waiting_for text NOT NULL,
    error text NOT NULL,
    result jsonb,
    created timestamp with time zone NOT NULL,
    started timestamp with time zone,
    finished timestamp with time zone,
    counter_party_id bigint,
    market_id bigint NOT NULL,
    parent_id bigint,
    requested_by_id integer,
    CONSTRAINT jobs_job_attempts_check CHECK ((attempts >= 0)),
    CONSTRAINT jobs_job_claims_check CHECK ((claims >= 0))
);
ALTER TABLE public.jobs_job ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.jobs_job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.jobs_stagedshard (
    id bigint NOT NULL,
    seal integer NOT NULL,
    step character varying(64) NOT NULL COLLATE pg_catalog."C",
    number integer NOT NULL,
    result text NOT NULL,
    settings jsonb NOT NULL,
    seconds double precision NOT NULL,
    close_id bigint NOT NULL,
    CONSTRAINT jobs_stagedshard_number_check CHECK ((number >= 0)),
    CONSTRAINT jobs_stagedshard_seal_check CHECK ((seal >= 0))
);
ALTER TABLE public.jobs_stagedshard ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.jobs_stagedshard_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.knox_authtoken (
    digest character varying(128) NOT NULL,
    created timestamp with time zone NOT NULL,
    user_id integer NOT NULL,
    expiry timestamp with time zone,
    token_key character varying(25) NOT NULL
);
CREATE TABLE public.ledger_account (
    id bigint NOT NULL,
    code character varying(200) NOT NULL COLLATE pg_catalog."C",
    market_id bigint NOT NULL,
    owner character varying(200) NOT NULL COLLATE pg_catalog."C",
    owner_type character varying(16) NOT NULL,
    type character varying(16) NOT NULL
);
ALTER TABLE public.ledger_account ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.ledger_account_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.ledger_closingbalance (
    id bigint NOT NULL,
    date date NOT NULL,
    balance numeric(20,2) NOT NULL,
    account_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.ledger_closingbalance ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.ledger_closingbalance_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.ledger_entry (
    id bigint NOT NULL,
    amount numeric(20,2) NOT NULL,
    memo text NOT NULL,
    account_id bigint NOT NULL,
    journal_id bigint NOT NULL
);
ALTER TABLE public.ledger_entry ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.ledger_entry_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.ledger_journal (
    id bigint NOT NULL,
    date date NOT NULL,
    kind character varying(64) NOT NULL,
    memo text NOT NULL,
    size integer NOT NULL,
    posted timestamp with time zone NOT NULL,
    market_id bigint NOT NULL,
    cause_id bigint,
    cause_type character varying(100) NOT NULL COLLATE pg_catalog."C",
    key text COLLATE pg_catalog."C",
    reason text NOT NULL,
    reverses_id bigint,
    CONSTRAINT ledger_journal_size_check CHECK ((size >= 0)),
    CONSTRAINT reversal_has_reason CHECK (((reverses_id IS NULL) OR (NOT (reason = ''::text))))
);
ALTER TABLE public.ledger_journal ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.ledger_journal_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_liquidation (
    id bigint NOT NULL,
    method character varying(10) NOT NULL,
    declared_on date NOT NULL,
    began_on date,
    finished_on date,
    next_step date,
    case_id bigint NOT NULL,
    market_id bigint NOT NULL,
    withdrawn_on date
);
ALTER TABLE public.liquidation_liquidation ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_liquidation_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_onetimeauction (
    id bigint NOT NULL,
    name character varying(200) NOT NULL COLLATE pg_catalog."C",
    bids_open date NOT NULL,
    bids_close date NOT NULL,
    handover date NOT NULL,
    status character varying(10) NOT NULL,
    item_id bigint,
    liquidation_id bigint NOT NULL
);
ALTER TABLE public.liquidation_onetimeauction ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_onetimeauction_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_onetimebid (
    id bigint NOT NULL,
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    outcome text NOT NULL,
    explanation jsonb,
    auction_id bigint,
    declaration_id bigint NOT NULL,
    participant_id bigint NOT NULL
);
ALTER TABLE public.liquidation_onetimebid ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_onetimebid_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_outsideaward (
    id bigint NOT NULL,
    month date NOT NULL,
    tou character varying(8) NOT NULL,
    hedge_type character varying(3) NOT NULL,
    crr character varying(64) NOT NULL COLLATE pg_catalog."C",
    mw numeric(16,1) NOT NULL,
    price numeric(16,6) NOT NULL,
    replaced boolean NOT NULL,
    result_id bigint NOT NULL
);
ALTER TABLE public.liquidation_outsideaward ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_outsideaward_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_outsideresult (
    id bigint NOT NULL,
    status character varying(8) NOT NULL,
    message text NOT NULL,
    auction_id bigint NOT NULL,
    declaration_id bigint NOT NULL
);
ALTER TABLE public.liquidation_outsideresult ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_outsideresult_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_parcel (
    id bigint NOT NULL,
    month date NOT NULL,
    tou character varying(8) NOT NULL,
    hedge_type character varying(3) NOT NULL,
    disposition character varying(8) NOT NULL,
    mw numeric(16,1) NOT NULL,
    offer_price numeric(16,6),
    price numeric(16,6),
    reason text NOT NULL,
    count integer NOT NULL,
    pieces bytea NOT NULL,
    date date NOT NULL,
    replaced_on date,
    auction_id bigint,
    liquidation_id bigint NOT NULL,
    one_time_id bigint,
    own_sale_id bigint,
    CONSTRAINT liquidation_parcel_count_check CHECK ((count >= 0))
);
ALTER TABLE public.liquidation_parcel ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_parcel_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_proceeds (
    id bigint NOT NULL,
    auction character varying(200) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    amount numeric(20,2) NOT NULL,
    explanation jsonb NOT NULL,
    liquidation_id bigint NOT NULL
);
ALTER TABLE public.liquidation_proceeds ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_proceeds_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.liquidation_repossession (
    id bigint NOT NULL,
    date date NOT NULL,
    count integer NOT NULL,
    forfeited integer NOT NULL,
    crrs bytea NOT NULL,
    liquidation_id bigint NOT NULL,
    CONSTRAINT liquidation_repossession_count_check CHECK ((count >= 0)),
    CONSTRAINT liquidation_repossession_forfeited_check CHECK ((forfeited >= 0))
);
ALTER TABLE public.liquidation_repossession ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.liquidation_repossession_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.markets_counterparty (
    id bigint NOT NULL,
    code character varying(64) NOT NULL COLLATE pg_catalog."C",
    name character varying(200) NOT NULL,
    email character varying(254) NOT NULL,
    unsecured_limit numeric(20,2) NOT NULL,
    initial_liability numeric(20,2) NOT NULL,
    first_priority_lien boolean NOT NULL,
    market_id bigint NOT NULL,
    first_activity date,
    first_invoice date,
    merged_into_id bigint,
    released date,
    terminated date,
    CONSTRAINT counter_party_amounts_not_negative CHECK (((initial_liability >= (0)::numeric) AND (unsecured_limit >= (0)::numeric)))
);
ALTER TABLE public.markets_counterparty ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.markets_counterparty_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.markets_holiday (
    id bigint NOT NULL,
    calendar character varying(10) NOT NULL,
    date date NOT NULL,
    is_open boolean NOT NULL,
    name character varying(200) NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.markets_holiday ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.markets_holiday_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.markets_market (
    id bigint NOT NULL,
    code character varying(32) NOT NULL COLLATE pg_catalog."C",
    name character varying(200) NOT NULL,
    rulebook character varying(32) NOT NULL,
    start date NOT NULL,
    business_date date NOT NULL,
    live boolean NOT NULL,
    close_through date,
    made_up boolean NOT NULL,
    sealed boolean DEFAULT false NOT NULL
);
ALTER TABLE public.markets_market ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.markets_market_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.markets_markettotal (
    id bigint NOT NULL,
    name character varying(64) NOT NULL,
    operating_day date NOT NULL,
    hour_ending smallint,
    repeated_hour boolean NOT NULL,
    "interval" smallint,
    run character varying(12) NOT NULL,
    value numeric(21,6) NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT markets_markettotal_hour_ending_check CHECK ((hour_ending >= 0)),
    CONSTRAINT markets_markettotal_interval_check CHECK (("interval" >= 0))
);
ALTER TABLE public.markets_markettotal ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.markets_markettotal_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.markets_participant (
    id bigint NOT NULL,
    code character varying(64) NOT NULL COLLATE pg_catalog."C",
    role character varying(10) NOT NULL,
    name character varying(200) NOT NULL,
    customer_id bigint,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT markets_participant_customer_id_check CHECK ((customer_id >= 0))
);
ALTER TABLE public.markets_participant ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.markets_participant_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.markets_settingchange (
    id bigint NOT NULL,
    key character varying(100) NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL,
    effective date NOT NULL,
    reason text NOT NULL,
    created timestamp with time zone NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.markets_settingchange ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.markets_settingchange_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.markets_unsecuredlimit (
    id bigint NOT NULL,
    effective date NOT NULL,
    amount numeric(20,2) NOT NULL,
    reason text NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT unsecured_not_negative CHECK ((amount >= (0)::numeric))
);
ALTER TABLE public.markets_unsecuredlimit ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.markets_unsecuredlimit_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.moving_expectedtotal (
    id bigint NOT NULL,
    name character varying(200) NOT NULL COLLATE pg_catalog."C",
    amount numeric(20,2) NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.moving_expectedtotal ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.moving_expectedtotal_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.moving_openingbalance (
    id bigint NOT NULL,
    account character varying(200) NOT NULL COLLATE pg_catalog."C",
    amount numeric(20,2) NOT NULL,
    booked date NOT NULL,
    undone date,
    market_id bigint NOT NULL,
    payment_id bigint
);
ALTER TABLE public.moving_openingbalance ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.moving_openingbalance_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.notices_delivery (
    id bigint NOT NULL,
    type character varying(64) NOT NULL COLLATE pg_catalog."C",
    status character varying(10) NOT NULL,
    queued timestamp with time zone NOT NULL,
    next_try timestamp with time zone,
    attempts integer NOT NULL,
    outcome text NOT NULL,
    log jsonb NOT NULL,
    event_id bigint,
    webhook_id bigint NOT NULL,
    CONSTRAINT notices_delivery_attempts_check CHECK ((attempts >= 0))
);
ALTER TABLE public.notices_delivery ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.notices_delivery_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.notices_event (
    id bigint NOT NULL,
    type character varying(64) NOT NULL COLLATE pg_catalog."C",
    "timestamp" timestamp with time zone DEFAULT statement_timestamp() NOT NULL,
    date date NOT NULL,
    public boolean NOT NULL,
    reference character varying(255) NOT NULL COLLATE pg_catalog."C",
    key character varying(255) NOT NULL COLLATE pg_catalog."C",
    subject character varying(255) NOT NULL,
    body text NOT NULL,
    data jsonb NOT NULL,
    record_type character varying(100) NOT NULL COLLATE pg_catalog."C",
    record_id bigint,
    counter_party_id bigint,
    market_id bigint NOT NULL
);
ALTER TABLE public.notices_event ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.notices_event_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.notices_notice (
    id bigint NOT NULL,
    kind character varying(64) NOT NULL,
    reference character varying(255) NOT NULL COLLATE pg_catalog."C",
    date date NOT NULL,
    subject character varying(255) NOT NULL,
    body text NOT NULL,
    address character varying(254) NOT NULL,
    sent timestamp with time zone,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.notices_notice ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.notices_notice_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.notices_subscription (
    id bigint NOT NULL,
    address character varying(254) NOT NULL,
    types jsonb NOT NULL,
    "position" bigint NOT NULL,
    user_id integer NOT NULL
);
ALTER TABLE public.notices_subscription ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.notices_subscription_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.notices_webhook (
    id bigint NOT NULL,
    url character varying(500) NOT NULL COLLATE pg_catalog."C",
    types jsonb NOT NULL,
    active boolean NOT NULL,
    secret text NOT NULL,
    old_secret text NOT NULL,
    rotated timestamp with time zone,
    created timestamp with time zone NOT NULL,
    "position" bigint NOT NULL,
    failures integer NOT NULL,
    resting_until timestamp with time zone,
    leased_until timestamp with time zone,
    user_id integer NOT NULL,
    CONSTRAINT notices_webhook_failures_check CHECK ((failures >= 0))
);
ALTER TABLE public.notices_webhook ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.notices_webhook_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.risk_backtest (
    id bigint NOT NULL,
    first date NOT NULL,
    last date NOT NULL,
    created timestamp with time zone NOT NULL,
    date date,
    notes jsonb NOT NULL,
    month date NOT NULL,
    days jsonb NOT NULL,
    counter_party_id bigint,
    job_id bigint,
    market_id bigint NOT NULL,
    requested_by_id integer
);
ALTER TABLE public.risk_backtest ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.risk_backtest_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.risk_backtestresult (
    id bigint NOT NULL,
    worst_loss numeric(20,2) NOT NULL,
    days_short_classic integer NOT NULL,
    worst_shortfall_classic numeric(20,2) NOT NULL,
    days_short_2026 integer NOT NULL,
    worst_shortfall_2026 numeric(20,2) NOT NULL,
    packed bytea NOT NULL,
    backtest_id bigint NOT NULL,
    counter_party_id bigint NOT NULL,
    CONSTRAINT risk_backtestresult_days_short_2026_check CHECK ((days_short_2026 >= 0)),
    CONSTRAINT risk_backtestresult_days_short_classic_check CHECK ((days_short_classic >= 0))
);
ALTER TABLE public.risk_backtestresult ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.risk_backtestresult_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.risk_riskresult (
    id bigint NOT NULL,
    windows integer NOT NULL,
    var_99 numeric(20,2) NOT NULL,
    es_99 numeric(20,2) NOT NULL,
    worst numeric(20,2) NOT NULL,
    worst_from date NOT NULL,
    collateral numeric(20,2) NOT NULL,
    uncovered numeric(20,2) NOT NULL,
    unpriced_mwh numeric(18,1) NOT NULL,
    explanation jsonb NOT NULL,
    packed bytea NOT NULL,
    counter_party_id bigint NOT NULL,
    run_id bigint NOT NULL,
    CONSTRAINT risk_riskresult_windows_check CHECK ((windows >= 0))
);
ALTER TABLE public.risk_riskresult ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.risk_riskresult_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.risk_riskrun (
    id bigint NOT NULL,
    first date NOT NULL,
    last date NOT NULL,
    created timestamp with time zone NOT NULL,
    date date,
    notes jsonb NOT NULL,
    horizon smallint NOT NULL,
    counter_party_id bigint,
    job_id bigint,
    market_id bigint NOT NULL,
    requested_by_id integer,
    CONSTRAINT risk_riskrun_horizon_check CHECK ((horizon >= 0))
);
ALTER TABLE public.risk_riskrun ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.risk_riskrun_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.risk_riskwindow (
    id bigint NOT NULL,
    start date NOT NULL,
    uncovered numeric(20,2) NOT NULL,
    two_largest numeric(20,2) NOT NULL,
    parties integer NOT NULL,
    largest_id bigint,
    run_id bigint NOT NULL,
    second_id bigint,
    CONSTRAINT risk_riskwindow_parties_check CHECK ((parties >= 0))
);
ALTER TABLE public.risk_riskwindow ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.risk_riskwindow_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.screening_review (
    id bigint NOT NULL,
    date date NOT NULL,
    e1 numeric(3,2) NOT NULL,
    e2 numeric(3,2) NOT NULL,
    e3 numeric(3,2) NOT NULL,
    favourable boolean NOT NULL,
    e1_override numeric(3,2),
    e2_override numeric(3,2),
    e3_override numeric(3,2),
    reason text NOT NULL,
    explanation jsonb NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL
);
ALTER TABLE public.screening_review ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.screening_review_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.screening_submission (
    id bigint NOT NULL,
    reference character varying(64) NOT NULL COLLATE pg_catalog."C",
    operating_day date NOT NULL,
    hour_ending smallint NOT NULL,
    repeated_hour boolean NOT NULL,
    kind character varying(20) NOT NULL,
    point character varying(64) NOT NULL COLLATE pg_catalog."C",
    sink character varying(64) NOT NULL COLLATE pg_catalog."C",
    service character varying(8) NOT NULL COLLATE pg_catalog."C",
    resource character varying(64) NOT NULL COLLATE pg_catalog."C",
    configuration character varying(64) NOT NULL COLLATE pg_catalog."C",
    mw numeric(12,3) NOT NULL,
    curve text NOT NULL,
    status character varying(10) NOT NULL,
    reason text NOT NULL,
    exposure numeric(20,2) NOT NULL,
    "limit" numeric(20,2) NOT NULL,
    "left" numeric(20,2) NOT NULL,
    counted numeric(20,2) NOT NULL,
    matched numeric(12,3) NOT NULL,
    stand_in boolean NOT NULL,
    alone numeric(36,18) NOT NULL,
    pool text NOT NULL,
    explanation jsonb NOT NULL,
    origin character varying(300) NOT NULL,
    received timestamp with time zone NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    participant_id bigint NOT NULL,
    CONSTRAINT screening_submission_hour_ending_check CHECK ((hour_ending >= 0))
);
ALTER TABLE public.screening_submission ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.screening_submission_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.screening_usage (
    id bigint NOT NULL,
    operating_day date NOT NULL,
    used numeric(20,2) NOT NULL,
    accepted integer NOT NULL,
    rejected integer NOT NULL,
    cancelled integer NOT NULL,
    counter_party_id bigint NOT NULL,
    market_id bigint NOT NULL,
    CONSTRAINT screening_usage_accepted_check CHECK ((accepted >= 0)),
    CONSTRAINT screening_usage_cancelled_check CHECK ((cancelled >= 0)),
    CONSTRAINT screening_usage_rejected_check CHECK ((rejected >= 0))
);
ALTER TABLE public.screening_usage ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.screening_usage_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
ALTER TABLE ONLY public.access_auditentry
    ADD CONSTRAINT access_auditentry_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.access_custody
    ADD CONSTRAINT access_custody_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.access_grant
    ADD CONSTRAINT access_grant_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.access_identity
    ADD CONSTRAINT access_identity_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.access_onetimekey
    ADD CONSTRAINT access_onetimekey_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.access_onetimekey
    ADD CONSTRAINT access_onetimekey_user_id_key UNIQUE (user_id);
ALTER TABLE ONLY public.access_proposal
    ADD CONSTRAINT access_proposal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.access_replay
    ADD CONSTRAINT access_replay_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.access_requestcount
    ADD CONSTRAINT access_requestcount_pkey PRIMARY KEY (client);
ALTER TABLE ONLY public.auctions_auction
    ADD CONSTRAINT auctions_auction_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_auctionlimit
    ADD CONSTRAINT auctions_auctionlimit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_awardbill
    ADD CONSTRAINT auctions_awardbill_item_id_key UNIQUE (item_id);
ALTER TABLE ONLY public.auctions_awardbill
    ADD CONSTRAINT auctions_awardbill_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_bid
    ADD CONSTRAINT auctions_bid_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_bidresult
    ADD CONSTRAINT auctions_bidresult_bid_id_key UNIQUE (bid_id);
ALTER TABLE ONLY public.auctions_bidresult
    ADD CONSTRAINT auctions_bidresult_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_bindingconstraint
    ADD CONSTRAINT auctions_bindingconstraint_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_clearingrun
    ADD CONSTRAINT auctions_clearingrun_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_constraint
    ADD CONSTRAINT auctions_constraint_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_gridtable
    ADD CONSTRAINT auctions_gridtable_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_limitrequest
    ADD CONSTRAINT auctions_limitrequest_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_posting
    ADD CONSTRAINT auctions_posting_batch_id_key UNIQUE (batch_id);
ALTER TABLE ONLY public.auctions_posting
    ADD CONSTRAINT auctions_posting_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_shiftfactors
    ADD CONSTRAINT auctions_shiftfactors_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_group
    ADD CONSTRAINT auth_group_name_key UNIQUE (name);
ALTER TABLE ONLY public.auth_group_permissions
    ADD CONSTRAINT auth_group_permissions_group_id_permission_id_0cd325b0_uniq UNIQUE (group_id, permission_id);
ALTER TABLE ONLY public.auth_group_permissions
    ADD CONSTRAINT auth_group_permissions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_group
    ADD CONSTRAINT auth_group_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_permission
    ADD CONSTRAINT auth_permission_content_type_id_codename_01ab375a_uniq UNIQUE (content_type_id, codename);
ALTER TABLE ONLY public.auth_permission
    ADD CONSTRAINT auth_permission_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_user_groups
    ADD CONSTRAINT auth_user_groups_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_user_groups
    ADD CONSTRAINT auth_user_groups_user_id_group_id_94350c0c_uniq UNIQUE (user_id, group_id);
ALTER TABLE ONLY public.auth_user
    ADD CONSTRAINT auth_user_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_user_user_permissions
    ADD CONSTRAINT auth_user_user_permissions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auth_user_user_permissions
    ADD CONSTRAINT auth_user_user_permissions_user_id_permission_id_14a6b632_uniq UNIQUE (user_id, permission_id);
ALTER TABLE ONLY public.auth_user
    ADD CONSTRAINT auth_user_username_key UNIQUE (username);
ALTER TABLE ONLY public.axes_accessattempt
    ADD CONSTRAINT axes_accessattempt_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.axes_accessattempt
    ADD CONSTRAINT axes_accessattempt_username_ip_address_user_agent_8ea22282_uniq UNIQUE (username, ip_address, user_agent);
ALTER TABLE ONLY public.axes_accessattemptexpiration
    ADD CONSTRAINT axes_accessattemptexpiration_pkey PRIMARY KEY (access_attempt_id);
ALTER TABLE ONLY public.axes_accessfailurelog
    ADD CONSTRAINT axes_accessfailurelog_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.axes_accesslog
    ADD CONSTRAINT axes_accesslog_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_accountmapping
    ADD CONSTRAINT banking_accountmapping_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_accrual
    ADD CONSTRAINT banking_accrual_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_bankdetails
    ADD CONSTRAINT banking_bankdetails_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_bankentry
    ADD CONSTRAINT banking_bankentry_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_bankstatement
    ADD CONSTRAINT banking_bankstatement_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_monthend
    ADD CONSTRAINT banking_monthend_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_operatordetails
    ADD CONSTRAINT banking_operatordetails_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_paymentrun
    ADD CONSTRAINT banking_paymentrun_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_wire
    ADD CONSTRAINT banking_wire_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.banking_wireline
    ADD CONSTRAINT banking_wireline_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_application
    ADD CONSTRAINT billing_application_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_collateralmovement
    ADD CONSTRAINT billing_collateralmovement_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_correction
    ADD CONSTRAINT billing_correction_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_cycle
    ADD CONSTRAINT billing_cycle_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_invoice
    ADD CONSTRAINT billing_invoice_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_invoicecounter
    ADD CONSTRAINT billing_invoicecounter_market_id_key UNIQUE (market_id);
ALTER TABLE ONLY public.billing_invoicecounter
    ADD CONSTRAINT billing_invoicecounter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_item
    ADD CONSTRAINT billing_item_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_manualjournal
    ADD CONSTRAINT billing_manualjournal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_miscellaneouscharge
    ADD CONSTRAINT billing_miscellaneouscharge_item_id_key UNIQUE (item_id);
ALTER TABLE ONLY public.billing_miscellaneouscharge
    ADD CONSTRAINT billing_miscellaneouscharge_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_payment
    ADD CONSTRAINT billing_payment_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT billing_statement_item_id_key UNIQUE (item_id);
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT billing_statement_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.billing_statementline
    ADD CONSTRAINT billing_statementline_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.collateral_amendment
    ADD CONSTRAINT collateral_amendment_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.collateral_cashinterest
    ADD CONSTRAINT collateral_cashinterest_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.collateral_cashyield
    ADD CONSTRAINT collateral_cashyield_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.collateral_instrument
    ADD CONSTRAINT collateral_instrument_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.collateral_instrumententry
    ADD CONSTRAINT collateral_instrumententry_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.collateral_issuer
    ADD CONSTRAINT collateral_issuer_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.collateral_rating
    ADD CONSTRAINT collateral_rating_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_constraintday
    ADD CONSTRAINT congestion_constraintday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_distribution
    ADD CONSTRAINT congestion_distribution_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_fuelprice
    ADD CONSTRAINT congestion_fuelprice_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_noderesource
    ADD CONSTRAINT congestion_noderesource_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_pointzone
    ADD CONSTRAINT congestion_pointzone_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_pointzone
    ADD CONSTRAINT congestion_pointzone_point_id_key UNIQUE (point_id);
ALTER TABLE ONLY public.congestion_pool
    ADD CONSTRAINT congestion_pool_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_preassigned
    ADD CONSTRAINT congestion_preassigned_item_id_key UNIQUE (item_id);
ALTER TABLE ONLY public.congestion_preassigned
    ADD CONSTRAINT congestion_preassigned_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_rentday
    ADD CONSTRAINT congestion_rentday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_share
    ADD CONSTRAINT congestion_share_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_shortfallcharge
    ADD CONSTRAINT congestion_shortfallcharge_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_constraint
    ADD CONSTRAINT constraint_once UNIQUE NULLS NOT DISTINCT (market_id, auction_id, name, month, tou, effective);
ALTER TABLE ONLY public.credit_call
    ADD CONSTRAINT credit_call_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_creditwarning
    ADD CONSTRAINT credit_creditwarning_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_dailymeans
    ADD CONSTRAINT credit_dailymeans_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_daysums
    ADD CONSTRAINT credit_daysums_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_estimate
    ADD CONSTRAINT credit_estimate_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_futuresmark
    ADD CONSTRAINT credit_futuresmark_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_input
    ADD CONSTRAINT credit_input_once UNIQUE NULLS NOT DISTINCT (market_id, counter_party_id, term, date);
ALTER TABLE ONLY public.credit_input
    ADD CONSTRAINT credit_input_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_operatorfigure
    ADD CONSTRAINT credit_operatorfigure_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_operatorinvoice
    ADD CONSTRAINT credit_operatorinvoice_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_postedadder
    ADD CONSTRAINT credit_postedadder_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_proxy
    ADD CONSTRAINT credit_proxy_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_proxy
    ADD CONSTRAINT credit_proxy_point_id_key UNIQUE (point_id);
ALTER TABLE ONLY public.credit_recalculation
    ADD CONSTRAINT credit_recalculation_counter_party_id_key UNIQUE (counter_party_id);
ALTER TABLE ONLY public.credit_recalculation
    ADD CONSTRAINT credit_recalculation_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_result
    ADD CONSTRAINT credit_result_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_run
    ADD CONSTRAINT credit_run_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_auctionpricesheet
    ADD CONSTRAINT crr_auctionpricesheet_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_baseloading
    ADD CONSTRAINT crr_baseloading_batch_id_key UNIQUE (batch_id);
ALTER TABLE ONLY public.crr_baseloading
    ADD CONSTRAINT crr_baseloading_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_batch
    ADD CONSTRAINT crr_batch_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_crr
    ADD CONSTRAINT crr_crr_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_damoutage
    ADD CONSTRAINT crr_damoutage_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_crr
    ADD CONSTRAINT crr_once UNIQUE (reference, market_id, edition, start);
ALTER TABLE ONLY public.crr_ownership
    ADD CONSTRAINT crr_ownership_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_pack
    ADD CONSTRAINT crr_pack_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_point
    ADD CONSTRAINT crr_point_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_pointtype
    ADD CONSTRAINT crr_pointtype_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_pool
    ADD CONSTRAINT crr_pool_once UNIQUE NULLS NOT DISTINCT (market_id, month, name, zone, participant_id);
ALTER TABLE ONLY public.crr_pricecorrection
    ADD CONSTRAINT crr_pricecorrection_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_priceday
    ADD CONSTRAINT crr_priceday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_reduction
    ADD CONSTRAINT crr_reduction_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_settledday
    ADD CONSTRAINT crr_settledday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crr_settlement
    ADD CONSTRAINT crr_settlement_once UNIQUE NULLS NOT DISTINCT (market_id, operating_day, participant_id, held_for, version);
ALTER TABLE ONLY public.crr_settlement
    ADD CONSTRAINT crr_settlement_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_dailymeans
    ADD CONSTRAINT daily_means_once UNIQUE (market_id, day);
ALTER TABLE ONLY public.defaults_activity
    ADD CONSTRAINT defaults_activity_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_breach
    ADD CONSTRAINT defaults_breach_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_case
    ADD CONSTRAINT defaults_case_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_charge
    ADD CONSTRAINT defaults_charge_item_id_key UNIQUE (item_id);
ALTER TABLE ONLY public.defaults_charge
    ADD CONSTRAINT defaults_charge_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_claim
    ADD CONSTRAINT defaults_claim_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_cut
    ADD CONSTRAINT defaults_cut_invoice_id_key UNIQUE (invoice_id);
ALTER TABLE ONLY public.defaults_cut
    ADD CONSTRAINT defaults_cut_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_debt
    ADD CONSTRAINT defaults_debt_invoice_id_key UNIQUE (invoice_id);
ALTER TABLE ONLY public.defaults_debt
    ADD CONSTRAINT defaults_debt_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_declaration
    ADD CONSTRAINT defaults_declaration_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_event
    ADD CONSTRAINT defaults_event_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_funddeposit
    ADD CONSTRAINT defaults_funddeposit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_fundentry
    ADD CONSTRAINT defaults_fundentry_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_instalment
    ADD CONSTRAINT defaults_instalment_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_levy
    ADD CONSTRAINT defaults_levy_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_plan
    ADD CONSTRAINT defaults_plan_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_shortfall
    ADD CONSTRAINT defaults_shortfall_cycle_id_key UNIQUE (cycle_id);
ALTER TABLE ONLY public.defaults_shortfall
    ADD CONSTRAINT defaults_shortfall_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.defaults_upliftset
    ADD CONSTRAINT defaults_upliftset_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_dispute
    ADD CONSTRAINT disputes_dispute_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_disputedday
    ADD CONSTRAINT disputes_disputedday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_disputeevent
    ADD CONSTRAINT disputes_disputeevent_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_evidence
    ADD CONSTRAINT disputes_evidence_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_heldprices
    ADD CONSTRAINT disputes_heldprices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_marketnotice
    ADD CONSTRAINT disputes_marketnotice_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_operatorstatement
    ADD CONSTRAINT disputes_operatorstatement_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_readingerror
    ADD CONSTRAINT disputes_readingerror_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_remedy
    ADD CONSTRAINT disputes_remedy_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.disputes_statementerror
    ADD CONSTRAINT disputes_statementerror_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.django_admin_log
    ADD CONSTRAINT django_admin_log_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.django_content_type
    ADD CONSTRAINT django_content_type_app_label_model_76bd3d3b_uniq UNIQUE (app_label, model);
ALTER TABLE ONLY public.django_content_type
    ADD CONSTRAINT django_content_type_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.django_session
    ADD CONSTRAINT django_session_pkey PRIMARY KEY (session_key);
ALTER TABLE ONLY public.downloads_download
    ADD CONSTRAINT downloads_download_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.downloads_fetch
    ADD CONSTRAINT downloads_fetch_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.drill_defaulter
    ADD CONSTRAINT drill_defaulter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.drill_drill
    ADD CONSTRAINT drill_drill_job_id_key UNIQUE (job_id);
ALTER TABLE ONLY public.drill_drill
    ADD CONSTRAINT drill_drill_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.drill_impact
    ADD CONSTRAINT drill_impact_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.drill_share
    ADD CONSTRAINT drill_share_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.energy_computedstatement
    ADD CONSTRAINT energy_computedstatement_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.energy_computedstatement
    ADD CONSTRAINT energy_computedstatement_statement_id_key UNIQUE (statement_id);
ALTER TABLE ONLY public.energy_determinant
    ADD CONSTRAINT energy_determinant_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.energy_determinantbatch
    ADD CONSTRAINT energy_determinantbatch_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.energy_determinantday
    ADD CONSTRAINT energy_determinantday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.energy_energyrun
    ADD CONSTRAINT energy_energyrun_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.energy_importedline
    ADD CONSTRAINT energy_importedline_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.energy_metercoverage
    ADD CONSTRAINT energy_metercoverage_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.files_importfile
    ADD CONSTRAINT files_importfile_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.files_importlog
    ADD CONSTRAINT files_importlog_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.files_reportrun
    ADD CONSTRAINT files_reportrun_job_id_key UNIQUE (job_id);
ALTER TABLE ONLY public.files_reportrun
    ADD CONSTRAINT files_reportrun_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.forecast_forecast
    ADD CONSTRAINT forecast_forecast_job_id_key UNIQUE (job_id);
ALTER TABLE ONLY public.forecast_forecast
    ADD CONSTRAINT forecast_forecast_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.forecast_forecastday
    ADD CONSTRAINT forecast_forecastday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.forecast_scenariofile
    ADD CONSTRAINT forecast_scenariofile_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credit_futuresmark
    ADD CONSTRAINT futures_mark_once UNIQUE NULLS NOT DISTINCT (market_id, date, start, "end", block, hour_ending);
ALTER TABLE ONLY public.interest_distribution
    ADD CONSTRAINT interest_distribution_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interest_election
    ADD CONSTRAINT interest_election_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interest_event
    ADD CONSTRAINT interest_event_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interest_fercrate
    ADD CONSTRAINT interest_fercrate_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interest_interestcharge
    ADD CONSTRAINT interest_interestcharge_item_id_key UNIQUE (item_id);
ALTER TABLE ONLY public.interest_interestcharge
    ADD CONSTRAINT interest_interestcharge_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interest_line
    ADD CONSTRAINT interest_line_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interest_monthtotal
    ADD CONSTRAINT interest_monthtotal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interest_total
    ADD CONSTRAINT interest_total_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs_dayclose
    ADD CONSTRAINT jobs_dayclose_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs_heartbeat
    ADD CONSTRAINT jobs_heartbeat_name_key UNIQUE (name);
ALTER TABLE ONLY public.jobs_heartbeat
    ADD CONSTRAINT jobs_heartbeat_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs_inboxentry
    ADD CONSTRAINT jobs_inboxentry_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs_job
    ADD CONSTRAINT jobs_job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs_stagedshard
    ADD CONSTRAINT jobs_stagedshard_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.knox_authtoken
    ADD CONSTRAINT knox_authtoken_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.ledger_account
    ADD CONSTRAINT ledger_account_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ledger_closingbalance
    ADD CONSTRAINT ledger_closingbalance_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ledger_entry
    ADD CONSTRAINT ledger_entry_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ledger_journal
    ADD CONSTRAINT ledger_journal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_liquidation
    ADD CONSTRAINT liquidation_liquidation_case_id_key UNIQUE (case_id);
ALTER TABLE ONLY public.liquidation_liquidation
    ADD CONSTRAINT liquidation_liquidation_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_onetimeauction
    ADD CONSTRAINT liquidation_onetimeauction_item_id_key UNIQUE (item_id);
ALTER TABLE ONLY public.liquidation_onetimeauction
    ADD CONSTRAINT liquidation_onetimeauction_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_onetimebid
    ADD CONSTRAINT liquidation_onetimebid_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_outsideaward
    ADD CONSTRAINT liquidation_outsideaward_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_outsideresult
    ADD CONSTRAINT liquidation_outsideresult_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_parcel
    ADD CONSTRAINT liquidation_parcel_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_proceeds
    ADD CONSTRAINT liquidation_proceeds_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.liquidation_repossession
    ADD CONSTRAINT liquidation_repossession_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.markets_markettotal
    ADD CONSTRAINT market_total_once UNIQUE NULLS NOT DISTINCT (market_id, name, operating_day, hour_ending, repeated_hour, "interval", run);
ALTER TABLE ONLY public.markets_counterparty
    ADD CONSTRAINT markets_counterparty_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.markets_holiday
    ADD CONSTRAINT markets_holiday_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.markets_market
    ADD CONSTRAINT markets_market_code_key UNIQUE (code);
ALTER TABLE ONLY public.markets_market
    ADD CONSTRAINT markets_market_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.markets_markettotal
    ADD CONSTRAINT markets_markettotal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.markets_participant
    ADD CONSTRAINT markets_participant_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.markets_settingchange
    ADD CONSTRAINT markets_settingchange_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.markets_unsecuredlimit
    ADD CONSTRAINT markets_unsecuredlimit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.moving_expectedtotal
    ADD CONSTRAINT moving_expectedtotal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.moving_openingbalance
    ADD CONSTRAINT moving_openingbalance_payment_id_key UNIQUE (payment_id);
ALTER TABLE ONLY public.moving_openingbalance
    ADD CONSTRAINT moving_openingbalance_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.congestion_noderesource
    ADD CONSTRAINT node_resource_once UNIQUE NULLS NOT DISTINCT (point_id, resource, start);
ALTER TABLE ONLY public.notices_delivery
    ADD CONSTRAINT notices_delivery_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.notices_event
    ADD CONSTRAINT notices_event_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.notices_notice
    ADD CONSTRAINT notices_notice_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.notices_subscription
    ADD CONSTRAINT notices_subscription_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.notices_subscription
    ADD CONSTRAINT notices_subscription_user_id_key UNIQUE (user_id);
ALTER TABLE ONLY public.notices_webhook
    ADD CONSTRAINT notices_webhook_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.risk_backtest
    ADD CONSTRAINT risk_backtest_job_id_key UNIQUE (job_id);
ALTER TABLE ONLY public.risk_backtest
    ADD CONSTRAINT risk_backtest_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.risk_backtestresult
    ADD CONSTRAINT risk_backtestresult_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.risk_riskresult
    ADD CONSTRAINT risk_riskresult_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.risk_riskrun
    ADD CONSTRAINT risk_riskrun_job_id_key UNIQUE (job_id);
ALTER TABLE ONLY public.risk_riskrun
    ADD CONSTRAINT risk_riskrun_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.risk_riskwindow
    ADD CONSTRAINT risk_riskwindow_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.screening_review
    ADD CONSTRAINT screening_review_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.screening_submission
    ADD CONSTRAINT screening_submission_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.screening_usage
    ADD CONSTRAINT screening_usage_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.auctions_shiftfactors
    ADD CONSTRAINT shift_factors_once UNIQUE NULLS NOT DISTINCT (market_id, auction_id, "constraint", effective);
ALTER TABLE ONLY public.congestion_shortfallcharge
    ADD CONSTRAINT shortfall_charge_once UNIQUE NULLS NOT DISTINCT (market_id, operating_day, participant_id, held_for, version);
ALTER TABLE ONLY public.disputes_statementerror
    ADD CONSTRAINT statement_error_once UNIQUE (market_id, reference, statement_id, charge_type);
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT statement_once UNIQUE (participant_id, operating_day, stream, run, version, withdrawal);
CREATE INDEX access_audi_subject_62d577_idx ON public.access_auditentry USING btree (subject, subject_id);
CREATE INDEX access_auditentry_at_9f557875 ON public.access_auditentry USING btree (at);
CREATE INDEX access_custody_confirmed_by_id_d27d7cb3 ON public.access_custody USING btree (confirmed_by_id);
CREATE INDEX access_custody_custodian_id_9002fe3e ON public.access_custody USING btree (custodian_id);
CREATE INDEX access_custody_user_id_59489690 ON public.access_custody USING btree (user_id);
CREATE INDEX access_grant_counter_party_id_49eafb05 ON public.access_grant USING btree (counter_party_id);
CREATE INDEX access_grant_user_id_d8a84bc9 ON public.access_grant USING btree (user_id);
CREATE INDEX access_proposal_decided_by_id_537c230e ON public.access_proposal USING btree (decided_by_id);
CREATE INDEX access_proposal_market_id_50ead5d5 ON public.access_proposal USING btree (market_id);
CREATE INDEX access_proposal_proposed_by_id_3aef31b4 ON public.access_proposal USING btree (proposed_by_id);
CREATE INDEX access_replay_created_4f0e66e3 ON public.access_replay USING btree (created);
CREATE INDEX access_requestcount_client_3e11f9fb_like ON public.access_requestcount USING btree (client varchar_pattern_ops);
CREATE UNIQUE INDEX account_code_once ON public.ledger_account USING btree (market_id, code);
CREATE UNIQUE INDEX account_linked_once ON public.access_identity USING btree (issuer, subject);
CREATE INDEX activity_by_month ON public.defaults_activity USING btree (market_id, month);
CREATE UNIQUE INDEX activity_once ON public.defaults_activity USING btree (participant_id, month, category, run);
CREATE UNIQUE INDEX amendment_once ON public.collateral_amendment USING btree (market_id, reference);
CREATE INDEX application_by_date ON public.billing_application USING btree (market_id, date);
CREATE INDEX application_corrected ON public.billing_application USING btree (correction_id) WHERE (correction_id IS NOT NULL);
CREATE UNIQUE INDEX application_reversed_once ON public.billing_application USING btree (reverses_id) WHERE (reverses_id IS NOT NULL);
CREATE UNIQUE INDEX auction_name_once ON public.auctions_auction USING btree (market_id, name) WHERE (withdrawn_on IS NULL);
CREATE INDEX auctions_auctionlimit_auction_id_e74a76ce ON public.auctions_auctionlimit USING btree (auction_id);
CREATE INDEX auctions_auctionlimit_counter_party_id_05cd33bb ON public.auctions_auctionlimit USING btree (counter_party_id);
CREATE INDEX auctions_awardbill_auction_id_4c447252 ON public.auctions_awardbill USING btree (auction_id);
CREATE INDEX auctions_awardbill_participant_id_de9cd1dd ON public.auctions_awardbill USING btree (participant_id);
CREATE INDEX auctions_bindingconstraint_auction_id_7df7ad27 ON public.auctions_bindingconstraint USING btree (auction_id);
CREATE INDEX auctions_clearingrun_auction_id_90d5b338 ON public.auctions_clearingrun USING btree (auction_id);
CREATE INDEX auctions_constraint_auction_id_d6796103 ON public.auctions_constraint USING btree (auction_id);
CREATE INDEX auctions_constraint_market_id_7a70be5a ON public.auctions_constraint USING btree (market_id);
CREATE INDEX auctions_gridtable_auction_id_3d824c36 ON public.auctions_gridtable USING btree (auction_id);
CREATE INDEX auctions_gridtable_market_id_446de3e0 ON public.auctions_gridtable USING btree (market_id);
CREATE INDEX auctions_limitrequest_auction_id_c434b2b4 ON public.auctions_limitrequest USING btree (auction_id);
CREATE INDEX auctions_limitrequest_counter_party_id_6eb2d37e ON public.auctions_limitrequest USING btree (counter_party_id);
CREATE INDEX auctions_posting_auction_id_9a480f3e ON public.auctions_posting USING btree (auction_id);
CREATE INDEX auctions_shiftfactors_auction_id_ae7568b1 ON public.auctions_shiftfactors USING btree (auction_id);
CREATE INDEX auctions_shiftfactors_market_id_897c54a2 ON public.auctions_shiftfactors USING btree (market_id);
CREATE INDEX auth_group_name_a6ea08ec_like ON public.auth_group USING btree (name varchar_pattern_ops);
CREATE INDEX auth_group_permissions_group_id_b120cbf9 ON public.auth_group_permissions USING btree (group_id);
CREATE INDEX auth_group_permissions_permission_id_84c5c92e ON public.auth_group_permissions USING btree (permission_id);
CREATE INDEX auth_permission_content_type_id_2f476e4b ON public.auth_permission USING btree (content_type_id);
CREATE INDEX auth_user_groups_group_id_97559544 ON public.auth_user_groups USING btree (group_id);
CREATE INDEX auth_user_groups_user_id_6a12ed8b ON public.auth_user_groups USING btree (user_id);
CREATE INDEX auth_user_user_permissions_permission_id_1fbb5f2c ON public.auth_user_user_permissions USING btree (permission_id);
CREATE INDEX auth_user_user_permissions_user_id_a95ead1b ON public.auth_user_user_permissions USING btree (user_id);
CREATE INDEX auth_user_username_6821ab7c_like ON public.auth_user USING btree (username varchar_pattern_ops);
CREATE UNIQUE INDEX award_bill_once ON public.auctions_awardbill USING btree (batch_id, participant_id);
CREATE INDEX award_bill_unpaid ON public.auctions_awardbill USING btree (auction_id) WHERE ((status)::text = 'unpaid'::text);
CREATE INDEX axes_accessattempt_ip_address_10922d9c ON public.axes_accessattempt USING btree (ip_address);
CREATE INDEX axes_accessattempt_user_agent_ad89678b ON public.axes_accessattempt USING btree (user_agent);
CREATE INDEX axes_accessattempt_user_agent_ad89678b_like ON public.axes_accessattempt USING btree (user_agent varchar_pattern_ops);
CREATE INDEX axes_accessattempt_username_3f2d4ca0 ON public.axes_accessattempt USING btree (username);
CREATE INDEX axes_accessattempt_username_3f2d4ca0_like ON public.axes_accessattempt USING btree (username varchar_pattern_ops);
CREATE INDEX axes_accessfailurelog_ip_address_2e9f5a7f ON public.axes_accessfailurelog USING btree (ip_address);
CREATE INDEX axes_accessfailurelog_user_agent_ea145dda ON public.axes_accessfailurelog USING btree (user_agent);
CREATE INDEX axes_accessfailurelog_user_agent_ea145dda_like ON public.axes_accessfailurelog USING btree (user_agent varchar_pattern_ops);
CREATE INDEX axes_accessfailurelog_username_a8b7e8a4 ON public.axes_accessfailurelog USING btree (username);
CREATE INDEX axes_accessfailurelog_username_a8b7e8a4_like ON public.axes_accessfailurelog USING btree (username varchar_pattern_ops);
CREATE INDEX axes_accesslog_ip_address_86b417e5 ON public.axes_accesslog USING btree (ip_address);
CREATE INDEX axes_accesslog_user_agent_0e659004 ON public.axes_accesslog USING btree (user_agent);
CREATE INDEX axes_accesslog_user_agent_0e659004_like ON public.axes_accesslog USING btree (user_agent varchar_pattern_ops);
CREATE INDEX axes_accesslog_username_df93064b ON public.axes_accesslog USING btree (username);
CREATE INDEX axes_accesslog_username_df93064b_like ON public.axes_accesslog USING btree (username varchar_pattern_ops);
CREATE INDEX bank_details_by_number ON public.banking_bankdetails USING btree (market_id, account_number);
CREATE INDEX bank_entry_by_date ON public.banking_bankentry USING btree (market_id, date, amount);
CREATE UNIQUE INDEX bank_entry_once ON public.banking_bankentry USING btree (market_id, number);
CREATE INDEX bank_entry_open ON public.banking_bankentry USING btree (market_id) WHERE ((status)::text = ANY ((ARRAY['waiting'::character varying, 'suspense'::character varying])::text[]));
CREATE INDEX banking_accountmapping_market_id_e8cad6a2 ON public.banking_accountmapping USING btree (market_id);
CREATE INDEX banking_accountmapping_participant_id_2af40e10 ON public.banking_accountmapping USING btree (participant_id);
CREATE INDEX banking_accrual_month_end_id_73738c32 ON public.banking_accrual USING btree (month_end_id);
CREATE INDEX banking_bankdetails_participant_id_07500ed3 ON public.banking_bankdetails USING btree (participant_id);
CREATE INDEX banking_bankentry_statement_id_525ccf57 ON public.banking_bankentry USING btree (statement_id);
CREATE INDEX banking_bankmatch_entry_id_ad2d3425 ON public.banking_bankmatch USING btree (entry_id);
CREATE INDEX banking_bankmatch_journal_id_6e510425 ON public.banking_bankmatch USING btree (journal_id);
CREATE INDEX banking_bankmatch_market_id_52583e32 ON public.banking_bankmatch USING btree (market_id);
CREATE INDEX banking_bankmatch_movement_id_1653d8d3 ON public.banking_bankmatch USING btree (movement_id);
CREATE INDEX banking_bankmatch_other_entry_id_fa51aebd ON public.banking_bankmatch USING btree (other_entry_id);
CREATE INDEX banking_bankmatch_payment_id_7d6dd3dd ON public.banking_bankmatch USING btree (payment_id);
CREATE INDEX banking_bankmatch_wire_id_53cd7f6c ON public.banking_bankmatch USING btree (wire_id);
CREATE INDEX banking_bankstatement_market_id_f06cf59a ON public.banking_bankstatement USING btree (market_id);
CREATE INDEX banking_operatordetails_market_id_ada8416b ON public.banking_operatordetails USING btree (market_id);
CREATE INDEX banking_wire_counter_party_id_0f36d1a2 ON public.banking_wire USING btree (counter_party_id);
CREATE INDEX banking_wire_participant_id_63bd4a2b ON public.banking_wire USING btree (participant_id);
CREATE INDEX banking_wireline_journal_id_ed4c7a30 ON public.banking_wireline USING btree (journal_id);
CREATE INDEX banking_wireline_wire_id_7e55640d ON public.banking_wireline USING btree (wire_id);
CREATE INDEX bid_by_auction ON public.auctions_bid USING btree (auction_id);
CREATE UNIQUE INDEX bid_once ON public.auctions_bid USING btree (auction_id, participant_id, reference) WHERE (NOT withdrawn);
CREATE INDEX billing_application_invoice_id_9762b8a8 ON public.billing_application USING btree (invoice_id);
CREATE INDEX billing_application_payment_id_47dc2f1f ON public.billing_application USING btree (payment_id);
CREATE INDEX billing_collateralmovement_counter_party_id_63b2dd78 ON public.billing_collateralmovement USING btree (counter_party_id);
CREATE INDEX billing_collateralmovement_inbox_entry_id_223e17b6 ON public.billing_collateralmovement USING btree (inbox_entry_id);
CREATE INDEX billing_correction_approved_by_id_3d73dfce ON public.billing_correction USING btree (approved_by_id);
CREATE INDEX billing_correction_counter_party_id_9604639c ON public.billing_correction USING btree (counter_party_id);
CREATE INDEX billing_correction_requested_by_id_2934cedd ON public.billing_correction USING btree (requested_by_id);
CREATE INDEX billing_item_invoice_id_c917c4ef ON public.billing_item USING btree (invoice_id);
CREATE INDEX billing_manualjournal_approved_by_id_c8500b5c ON public.billing_manualjournal USING btree (approved_by_id);
CREATE INDEX billing_manualjournal_requested_by_id_c9fef393 ON public.billing_manualjournal USING btree (requested_by_id);
CREATE INDEX billing_miscellaneouscharge_approved_by_id_b644d3d7 ON public.billing_miscellaneouscharge USING btree (approved_by_id);
CREATE INDEX billing_miscellaneouscharge_participant_id_bbb45ee5 ON public.billing_miscellaneouscharge USING btree (participant_id);
CREATE INDEX billing_miscellaneouscharge_requested_by_id_9ba778c8 ON public.billing_miscellaneouscharge USING btree (requested_by_id);
CREATE INDEX billing_payment_inbox_entry_id_dc5d5331 ON public.billing_payment USING btree (inbox_entry_id);
CREATE INDEX billing_payment_participant_id_496564ff ON public.billing_payment USING btree (participant_id);
CREATE INDEX breach_on_ladder ON public.defaults_breach USING btree (market_id, factor_until);
CREATE UNIQUE INDEX breach_once ON public.defaults_breach USING btree (counter_party_id, kind, reference);
CREATE INDEX call_unmet ON public.credit_call USING btree (market_id, counter_party_id) WHERE (met IS NULL);
CREATE UNIQUE INDEX cash_yield_once ON public.collateral_cashyield USING btree (market_id, effective);
CREATE INDEX claim_open ON public.defaults_claim USING btree (holder, shortfall_id) WHERE (amount > (0)::numeric);
CREATE INDEX closing_balance_by_date ON public.ledger_closingbalance USING btree (market_id, date);
CREATE UNIQUE INDEX closing_balance_once ON public.ledger_closingbalance USING btree (account_id, date);
CREATE INDEX collateral_amendment_earlier_issuer_id_b5061691 ON public.collateral_amendment USING btree (earlier_issuer_id);
CREATE INDEX collateral_amendment_instrument_id_0482610e ON public.collateral_amendment USING btree (instrument_id);
CREATE INDEX collateral_amendment_issuer_id_cd8e9e88 ON public.collateral_amendment USING btree (issuer_id);
CREATE INDEX collateral_amendment_movement_id_c20c16c2 ON public.collateral_amendment USING btree (movement_id);
CREATE INDEX collateral_amendment_reversed_by_id_84c73008 ON public.collateral_amendment USING btree (reversed_by_id);
CREATE INDEX collateral_cashinterest_counter_party_id_f8bd80c8 ON public.collateral_cashinterest USING btree (counter_party_id);
CREATE INDEX collateral_cashinterest_market_id_a9575c35 ON public.collateral_cashinterest USING btree (market_id);
CREATE INDEX collateral_instrument_counter_party_id_2cdfb0de ON public.collateral_instrument USING btree (counter_party_id);
CREATE INDEX collateral_instrument_issuer_id_1223907c ON public.collateral_instrument USING btree (issuer_id);
CREATE INDEX collateral_instrument_posting_id_ca7c717b ON public.collateral_instrument USING btree (posting_id);
CREATE INDEX collateral_instrument_replaces_id_bc2e683b ON public.collateral_instrument USING btree (replaces_id);
CREATE INDEX collateral_instrumententry_amendment_id_8037b00e ON public.collateral_instrumententry USING btree (amendment_id);
CREATE INDEX collateral_instrumententry_application_id_33691e31 ON public.collateral_instrumententry USING btree (application_id);
CREATE INDEX collateral_instrumententry_correction_id_316fe4b4 ON public.collateral_instrumententry USING btree (correction_id);
CREATE INDEX collateral_instrumententry_instrument_id_afd40916 ON public.collateral_instrumententry USING btree (instrument_id);
CREATE INDEX collateral_instrumententry_movement_id_b5bd52ca ON public.collateral_instrumententry USING btree (movement_id);
CREATE UNIQUE INDEX collateral_movement_once ON public.billing_collateralmovement USING btree (market_id, reference);
CREATE INDEX collateral_pending ON public.billing_collateralmovement USING btree (market_id, date) WHERE (taken IS NULL);
CREATE UNIQUE INDEX computed_statement_once ON public.energy_computedstatement USING btree (run_id, participant_id);
CREATE INDEX congestion_constraintday_market_id_271cdc41 ON public.congestion_constraintday USING btree (market_id);
CREATE INDEX congestion_noderesource_market_id_47319a21 ON public.congestion_noderesource USING btree (market_id);
CREATE INDEX congestion_pointzone_market_id_492cbae7 ON public.congestion_pointzone USING btree (market_id);
CREATE INDEX congestion_pool_participant_id_429685f0 ON public.congestion_pool USING btree (participant_id);
CREATE INDEX congestion_preassigned_owner_id_b14fd090 ON public.congestion_preassigned USING btree (owner_id);
CREATE INDEX congestion_share_distribution_id_b16cd184 ON public.congestion_share USING btree (distribution_id);
CREATE INDEX congestion_share_participant_id_0164e660 ON public.congestion_share USING btree (participant_id);
CREATE INDEX congestion_shortfallcharge_participant_id_cd1bcd90 ON public.congestion_shortfallcharge USING btree (participant_id);
CREATE INDEX correction_by_day ON public.billing_correction USING btree (market_id, booked);
CREATE INDEX correction_by_target ON public.billing_correction USING btree (target_id, target_type);
CREATE UNIQUE INDEX correction_once ON public.billing_correction USING btree (market_id, reference);
CREATE INDEX correction_waiting ON public.billing_correction USING btree (market_id, date) WHERE ((booked IS NULL) AND (refusal = ''::text));
CREATE UNIQUE INDEX counter_party_code_once ON public.markets_counterparty USING btree (market_id, code);
CREATE INDEX credit_by_counter_party ON public.credit_result USING btree (counter_party_id, date, id);
CREATE INDEX credit_by_date ON public.credit_result USING btree (market_id, date);
CREATE INDEX credit_call_market_id_2a80de82 ON public.credit_call USING btree (market_id);
CREATE INDEX credit_creditwarning_counter_party_id_9de3548f ON public.credit_creditwarning USING btree (counter_party_id);
CREATE INDEX credit_creditwarning_market_id_24c351be ON public.credit_creditwarning USING btree (market_id);
CREATE INDEX credit_daysums_market_id_ca42d34c ON public.credit_daysums USING btree (market_id);
CREATE INDEX credit_estimate_counter_party_id_70d46293 ON public.credit_estimate USING btree (counter_party_id);
CREATE INDEX credit_input_counter_party_id_e20025b3 ON public.credit_input USING btree (counter_party_id);
CREATE INDEX credit_operatorfigure_market_id_1475b453 ON public.credit_operatorfigure USING btree (market_id);
CREATE INDEX credit_operatorinvoice_market_id_eb01bb14 ON public.credit_operatorinvoice USING btree (market_id);
CREATE INDEX credit_proxy_market_id_74175abf ON public.credit_proxy USING btree (market_id);
CREATE INDEX credit_proxy_proxy_id_c21568b4 ON public.credit_proxy USING btree (proxy_id);
CREATE INDEX credit_recalculation_market_id_c3fd4f8c ON public.credit_recalculation USING btree (market_id);
CREATE INDEX credit_result_run_id_2a71ffe8 ON public.credit_result USING btree (run_id);
CREATE INDEX credit_run_market_id_0ad5e9b1 ON public.credit_run USING btree (market_id);
CREATE INDEX crr_batch_market_id_f5d75e00 ON public.crr_batch USING btree (market_id);
CREATE INDEX crr_crr_owner_id_c15bdce4 ON public.crr_crr USING btree (owner_id);
CREATE UNIQUE INDEX crr_distribution_once ON public.congestion_distribution USING btree (market_id, kind, month, version);
CREATE INDEX crr_ownership_participant_id_ee01a5dd ON public.crr_ownership USING btree (participant_id);
CREATE INDEX crr_pack_owner_id_e43ce4a5 ON public.crr_pack USING btree (owner_id);
CREATE INDEX crr_pointtype_market_id_98953909 ON public.crr_pointtype USING btree (market_id);
CREATE INDEX crr_priceday_market_id_8dbb3f1d ON public.crr_priceday USING btree (market_id);
CREATE INDEX crr_reduction_batch_id_99745a46 ON public.crr_reduction USING btree (batch_id);
CREATE INDEX crr_reduction_crr_id_2c9d6049 ON public.crr_reduction USING btree (crr_id);
CREATE INDEX crr_reduction_owner_id_bac90845 ON public.crr_reduction USING btree (owner_id);
CREATE INDEX crr_sales ON public.crr_crr USING btree (market_id) WHERE ((side)::text = 'SELL'::text);
CREATE INDEX crr_settlement_participant_id_bc38c6fe ON public.crr_settlement USING btree (participant_id);
CREATE UNIQUE INDEX cycle_once ON public.billing_cycle USING btree (market_id, stream, issued);
CREATE INDEX cycle_open ON public.billing_cycle USING btree (market_id, due) WHERE (NOT closed);
CREATE INDEX dam_submission_by_party ON public.screening_submission USING btree (counter_party_id, operating_day);
CREATE INDEX dam_submission_by_pool ON public.screening_submission USING btree (operating_day, pool) WHERE (((status)::text = 'accepted'::text) AND (NOT (pool = ''::text)));
CREATE INDEX dam_submission_by_reference ON public.screening_submission USING btree (participant_id, operating_day, reference);
CREATE UNIQUE INDEX dam_submission_stands_once ON public.screening_submission USING btree (participant_id, operating_day, reference) WHERE ((status)::text = 'accepted'::text);
CREATE UNIQUE INDEX dam_usage_once ON public.screening_usage USING btree (counter_party_id, operating_day);
CREATE UNIQUE INDEX day_closed_once ON public.jobs_dayclose USING btree (market_id, date);
CREATE INDEX debt_open ON public.defaults_debt USING btree (case_id) WHERE (outstanding > (0)::numeric);
CREATE UNIQUE INDEX declaration_reference_once ON public.defaults_declaration USING btree (market_id, reference);
CREATE UNIQUE INDEX default_reference_once ON public.defaults_case USING btree (market_id, reference);
CREATE INDEX defaults_breach_counter_party_id_06352c1f ON public.defaults_breach USING btree (counter_party_id);
CREATE INDEX defaults_breach_market_id_070e4ce9 ON public.defaults_breach USING btree (market_id);
CREATE INDEX defaults_case_counter_party_id_76586801 ON public.defaults_case USING btree (counter_party_id);
CREATE INDEX defaults_case_market_id_c4c24d25 ON public.defaults_case USING btree (market_id);
CREATE INDEX defaults_charge_participant_id_ad7000bc ON public.defaults_charge USING btree (participant_id);
CREATE INDEX defaults_claim_debt_id_206a8f0e ON public.defaults_claim USING btree (debt_id);
CREATE INDEX defaults_claim_levy_id_f2d55180 ON public.defaults_claim USING btree (levy_id);
CREATE INDEX defaults_claim_origin_id_16dbb8da ON public.defaults_claim USING btree (origin_id);
CREATE INDEX defaults_claim_shortfall_id_24aca13b ON public.defaults_claim USING btree (shortfall_id);
CREATE INDEX defaults_cut_shortfall_id_f1c8770a ON public.defaults_cut USING btree (shortfall_id);
CREATE INDEX defaults_debt_breach_id_ccfdbb38 ON public.defaults_debt USING btree (breach_id);
CREATE INDEX defaults_debt_case_id_6e40aa8c ON public.defaults_debt USING btree (case_id);
CREATE INDEX defaults_declaration_case_id_83818a64 ON public.defaults_declaration USING btree (case_id);
CREATE INDEX defaults_declaration_counter_party_id_7f5913a9 ON public.defaults_declaration USING btree (counter_party_id);
CREATE INDEX defaults_declaration_market_id_24dbf770 ON public.defaults_declaration USING btree (market_id);
CREATE INDEX defaults_event_case_id_eb04ac32 ON public.defaults_event USING btree (case_id);
CREATE INDEX defaults_funddeposit_market_id_646a071c ON public.defaults_funddeposit USING btree (market_id);
CREATE INDEX defaults_funddeposit_participant_id_2d500295 ON public.defaults_funddeposit USING btree (participant_id);
CREATE INDEX defaults_fundentry_debt_id_cfee4b63 ON public.defaults_fundentry USING btree (debt_id);
CREATE INDEX defaults_fundentry_market_id_1b0f9963 ON public.defaults_fundentry USING btree (market_id);
CREATE INDEX defaults_fundentry_participant_id_5b0e4dab ON public.defaults_fundentry USING btree (participant_id);
CREATE INDEX defaults_levy_case_id_dccf0a6a ON public.defaults_levy USING btree (case_id);
CREATE INDEX defaults_levy_origin_id_f182666c ON public.defaults_levy USING btree (origin_id);
CREATE INDEX defaults_levy_uplift_set_id_9843cdaf ON public.defaults_levy USING btree (uplift_set_id);
CREATE INDEX defaults_plan_case_id_50004ec9 ON public.defaults_plan USING btree (case_id);
CREATE INDEX defaults_plan_counter_party_id_82767ba6 ON public.defaults_plan USING btree (counter_party_id);
CREATE INDEX defaults_plan_market_id_8e3bc992 ON public.defaults_plan USING btree (market_id);
CREATE INDEX defaults_shortfall_market_id_c7201862 ON public.defaults_shortfall USING btree (market_id);
CREATE INDEX delivery_failed ON public.notices_delivery USING btree (webhook_id) WHERE ((status)::text = 'failed'::text);
CREATE UNIQUE INDEX delivery_once ON public.notices_delivery USING btree (webhook_id, event_id);
CREATE INDEX delivery_pending ON public.notices_delivery USING btree (webhook_id, id) WHERE ((status)::text = 'pending'::text);
CREATE INDEX determinant_batch_by_day ON public.energy_determinantbatch USING btree (market_id, day);
CREATE UNIQUE INDEX determinant_day_once ON public.energy_determinantday USING btree (market_id, day);
CREATE UNIQUE INDEX determinant_once ON public.energy_determinant USING btree (batch_id, name, participant_id);
CREATE INDEX dispute_live ON public.disputes_dispute USING btree (market_id) WHERE (ended IS NULL);
CREATE UNIQUE INDEX dispute_number_once ON public.disputes_dispute USING btree (market_id, number);
CREATE UNIQUE INDEX dispute_once ON public.disputes_dispute USING btree (participant_id, reference);
CREATE UNIQUE INDEX disputed_day_once ON public.disputes_disputedday USING btree (dispute_id, operating_day);
CREATE INDEX disputes_dispute_invoice_id_df23b5d1 ON public.disputes_dispute USING btree (invoice_id);
CREATE INDEX disputes_disputedday_statement_id_9538d32a ON public.disputes_disputedday USING btree (statement_id);
CREATE INDEX disputes_disputeevent_dispute_id_f1447918 ON public.disputes_disputeevent USING btree (dispute_id);
CREATE INDEX disputes_operatorstatement_participant_id_16a17d0d ON public.disputes_operatorstatement USING btree (participant_id);
CREATE INDEX disputes_readingerror_batch_id_74683a42 ON public.disputes_readingerror USING btree (batch_id);
CREATE INDEX disputes_readingerror_market_id_9185a75b ON public.disputes_readingerror USING btree (market_id);
CREATE INDEX disputes_remedy_charge_id_f98ae864 ON public.disputes_remedy USING btree (charge_id);
CREATE INDEX disputes_remedy_day_id_99358011 ON public.disputes_remedy USING btree (day_id);
CREATE INDEX disputes_remedy_dispute_id_373fa64b ON public.disputes_remedy USING btree (dispute_id);
CREATE INDEX disputes_remedy_invoice_id_08924fa4 ON public.disputes_remedy USING btree (invoice_id);
CREATE INDEX disputes_remedy_statement_id_efe3f214 ON public.disputes_remedy USING btree (statement_id);
CREATE INDEX disputes_statementerror_resettlement_id_af190c47 ON public.disputes_statementerror USING btree (resettlement_id);
CREATE INDEX disputes_statementerror_statement_id_60c6d11d ON public.disputes_statementerror USING btree (statement_id);
CREATE UNIQUE INDEX distribution_once ON public.interest_distribution USING btree (event_id, for_month, component, billing_month);
CREATE INDEX django_admin_log_content_type_id_c4bce8eb ON public.django_admin_log USING btree (content_type_id);
CREATE INDEX django_admin_log_user_id_c564eba6 ON public.django_admin_log USING btree (user_id);
CREATE INDEX django_session_expire_date_a5c62663 ON public.django_session USING btree (expire_date);
CREATE INDEX django_session_session_key_c0390e0f_like ON public.django_session USING btree (session_key varchar_pattern_ops);
CREATE INDEX download_status ON public.downloads_download USING btree (market_id, kind, status);
CREATE UNIQUE INDEX downloaded_once ON public.downloads_download USING btree (document, market_id, kind);
CREATE INDEX downloads_download_log_id_adb4558a ON public.downloads_download USING btree (log_id);
CREATE INDEX downloads_fetch_market_id_db117832 ON public.downloads_fetch USING btree (market_id);
CREATE INDEX downloads_fetch_seen_48063cf3 ON public.downloads_fetch USING btree (seen);
CREATE INDEX drill_defaulter_counter_party_id_19f99302 ON public.drill_defaulter USING btree (counter_party_id);
CREATE UNIQUE INDEX drill_defaulter_once ON public.drill_defaulter USING btree (drill_id, counter_party_id);
CREATE INDEX drill_drill_market_id_ed7164a0 ON public.drill_drill USING btree (market_id);
CREATE INDEX drill_drill_requested_by_id_24ea03e8 ON public.drill_drill USING btree (requested_by_id);
CREATE INDEX drill_impact_counter_party_id_91e1eee9 ON public.drill_impact USING btree (counter_party_id);
CREATE INDEX drill_impact_drill_id_7d65230b ON public.drill_impact USING btree (drill_id);
CREATE INDEX drill_share_drill_id_593fd5de ON public.drill_share USING btree (drill_id);
CREATE INDEX drill_share_participant_id_b46ac5d8 ON public.drill_share USING btree (participant_id);
CREATE INDEX energy_determinant_participant_id_c04582d2 ON public.energy_determinant USING btree (participant_id);
CREATE INDEX energy_importedline_statement_id_c8f34357 ON public.energy_importedline USING btree (statement_id);
CREATE UNIQUE INDEX energy_run_once ON public.energy_energyrun USING btree (market_id, operating_day, stream, run, version);
CREATE INDEX entry_by_account ON public.ledger_entry USING btree (account_id, journal_id);
CREATE UNIQUE INDEX estimate_once ON public.credit_estimate USING btree (market_id, reference);
CREATE INDEX event_by_party ON public.notices_event USING btree (counter_party_id, id);
CREATE UNIQUE INDEX event_once ON public.notices_event USING btree (key, type, market_id, COALESCE(counter_party_id, (0)::bigint));
CREATE INDEX event_public ON public.notices_event USING btree (market_id, id) WHERE public;
CREATE UNIQUE INDEX evidence_once ON public.disputes_evidence USING btree (dispute_id, sha256);
CREATE UNIQUE INDEX expected_total_once ON public.moving_expectedtotal USING btree (market_id, name);
CREATE INDEX files_importfile_log_id_60869ec3 ON public.files_importfile USING btree (log_id);
CREATE INDEX files_importlog_approved_by_id_092fae24 ON public.files_importlog USING btree (approved_by_id);
CREATE INDEX files_importlog_job_id_1235735e ON public.files_importlog USING btree (job_id);
CREATE INDEX files_importlog_market_id_a2869804 ON public.files_importlog USING btree (market_id);
CREATE INDEX files_importlog_requested_by_id_c40fe5fa ON public.files_importlog USING btree (requested_by_id);
CREATE INDEX files_reportrun_counter_party_id_275a867a ON public.files_reportrun USING btree (counter_party_id);
CREATE INDEX files_reportrun_expires_6e49b016 ON public.files_reportrun USING btree (expires);
CREATE INDEX files_reportrun_market_id_ab15e197 ON public.files_reportrun USING btree (market_id);
CREATE INDEX files_reportrun_requested_by_id_e5c5bdcb ON public.files_reportrun USING btree (requested_by_id);
CREATE UNIQUE INDEX forecast_day_once ON public.forecast_forecastday USING btree (forecast_id, counter_party_id, date);
CREATE INDEX forecast_forecast_counter_party_id_75d83a18 ON public.forecast_forecast USING btree (counter_party_id);
CREATE INDEX forecast_forecast_market_id_87988e41 ON public.forecast_forecast USING btree (market_id);
CREATE INDEX forecast_forecast_owner_id_fe16c142 ON public.forecast_forecast USING btree (owner_id);
CREATE INDEX forecast_forecast_requested_by_id_192a810e ON public.forecast_forecast USING btree (requested_by_id);
CREATE INDEX forecast_forecastday_counter_party_id_02424552 ON public.forecast_forecastday USING btree (counter_party_id);
CREATE INDEX forecast_forecastday_reader_id_8292ef93 ON public.forecast_forecastday USING btree (reader_id);
CREATE INDEX forecast_scenariofile_forecast_id_5eb79d7b ON public.forecast_scenariofile USING btree (forecast_id);
CREATE UNIQUE INDEX fuel_price_once ON public.congestion_fuelprice USING btree (market_id, day);
CREATE UNIQUE INDEX fund_deposit_once ON public.defaults_funddeposit USING btree (market_id, reference);
CREATE UNIQUE INDEX held_prices_once ON public.disputes_heldprices USING btree (market_id, kind, day, digest);
CREATE UNIQUE INDEX holiday_once ON public.markets_holiday USING btree (market_id, calendar, date);
CREATE UNIQUE INDEX idempotency_key_once ON public.access_replay USING btree (user_id, key);
CREATE UNIQUE INDEX imported_line_once ON public.energy_importedline USING btree (market_id, operating_day, participant_id, stream, run, version, charge_type) WHERE (NOT withdrawn);
CREATE UNIQUE INDEX inbox_number_once ON public.jobs_inboxentry USING btree (market_id, number);
CREATE INDEX inbox_pending ON public.jobs_inboxentry USING btree (market_id, number) WHERE ((status)::text = 'pending'::text);
CREATE UNIQUE INDEX instrument_once ON public.collateral_instrument USING btree (market_id, reference);
CREATE INDEX interest_distribution_event_id_d83d5b4c ON public.interest_distribution USING btree (event_id);
CREATE INDEX interest_election_event_id_6f5c3072 ON public.interest_election USING btree (event_id);
CREATE INDEX interest_election_participant_id_08a9acb8 ON public.interest_election USING btree (participant_id);
CREATE INDEX interest_event_market_id_6e9b489a ON public.interest_event USING btree (market_id);
CREATE INDEX interest_fercrate_market_id_49289db1 ON public.interest_fercrate USING btree (market_id);
CREATE INDEX interest_interestcharge_invoice_id_6f8fd55c ON public.interest_interestcharge USING btree (invoice_id);
CREATE INDEX interest_interestcharge_market_id_c1c8efa7 ON public.interest_interestcharge USING btree (market_id);
CREATE INDEX interest_interestcharge_participant_id_3a4df6d0 ON public.interest_interestcharge USING btree (participant_id);
CREATE INDEX interest_line_distribution_id_83772a54 ON public.interest_line USING btree (distribution_id);
CREATE INDEX interest_line_item_id_0fedf3f5 ON public.interest_line USING btree (item_id);
CREATE INDEX interest_line_participant_id_663408b9 ON public.interest_line USING btree (participant_id);
CREATE INDEX interest_monthtotal_market_id_374c39ef ON public.interest_monthtotal USING btree (market_id);
CREATE INDEX interest_monthtotal_participant_id_629e52bb ON public.interest_monthtotal USING btree (participant_id);
CREATE INDEX interest_pending ON public.interest_interestcharge USING btree (market_id, through) WHERE (amount IS NULL);
CREATE INDEX interest_total_event_id_6a12c08e ON public.interest_total USING btree (event_id);
CREATE INDEX interest_total_participant_id_1fab5a6b ON public.interest_total USING btree (participant_id);
CREATE INDEX invoice_by_participant ON public.billing_invoice USING btree (participant_id, issued);
CREATE INDEX invoice_by_stream ON public.billing_invoice USING btree (participant_id, stream, issued);
CREATE UNIQUE INDEX invoice_number_once ON public.billing_invoice USING btree (market_id, number);
CREATE UNIQUE INDEX invoice_once_a_cycle ON public.billing_invoice USING btree (cycle_id, participant_id);
CREATE INDEX invoice_open ON public.billing_invoice USING btree (market_id, participant_id) WHERE (NOT (paid = amount));
CREATE UNIQUE INDEX issuer_once ON public.collateral_issuer USING btree (market_id, code);
CREATE INDEX item_by_participant ON public.billing_item USING btree (participant_id, operating_day);
CREATE INDEX item_correcting ON public.billing_item USING btree (corrects_id) WHERE (corrects_id IS NOT NULL);
CREATE INDEX item_for_the_fund ON public.billing_item USING btree (market_id, invoice_id) WHERE ((source)::text = 'FUND'::text);
CREATE UNIQUE INDEX item_once ON public.billing_item USING btree (market_id, reference) WHERE (NOT ((reference)::text = ''::text));
CREATE INDEX item_settled ON public.billing_item USING btree (participant_id, settled) WHERE (settled IS NOT NULL);
CREATE INDEX item_unbilled ON public.billing_item USING btree (market_id, bill_on) WHERE ((invoice_id IS NULL) AND (settled IS NULL));
CREATE UNIQUE INDEX job_once ON public.jobs_job USING btree (market_id, kind, key);
CREATE INDEX job_open ON public.jobs_job USING btree (market_id, status, due_at) WHERE (NOT ((status)::text = 'done'::text));
CREATE INDEX jobs_heartbeat_name_7d4519e6_like ON public.jobs_heartbeat USING btree (name varchar_pattern_ops);
CREATE INDEX jobs_inboxentry_requested_by_id_61f6199b ON public.jobs_inboxentry USING btree (requested_by_id);
CREATE INDEX jobs_job_counter_party_id_59fca2bf ON public.jobs_job USING btree (counter_party_id);
CREATE INDEX jobs_job_parent_id_675bb714 ON public.jobs_job USING btree (parent_id);
CREATE INDEX jobs_job_requested_by_id_b12e9296 ON public.jobs_job USING btree (requested_by_id);
CREATE INDEX journal_by_cause ON public.ledger_journal USING btree (cause_id, cause_type);
CREATE INDEX journal_by_date ON public.ledger_journal USING btree (market_id, date);
CREATE UNIQUE INDEX journal_key_once ON public.ledger_journal USING btree (market_id, key);
CREATE UNIQUE INDEX journal_reversed_once ON public.ledger_journal USING btree (reverses_id) WHERE (reverses_id IS NOT NULL);
CREATE INDEX knox_authtoken_digest_188c7e77_like ON public.knox_authtoken USING btree (digest varchar_pattern_ops);
CREATE INDEX knox_authtoken_token_key_8f4f7d47 ON public.knox_authtoken USING btree (token_key);
CREATE INDEX knox_authtoken_token_key_8f4f7d47_like ON public.knox_authtoken USING btree (token_key varchar_pattern_ops);
CREATE INDEX knox_authtoken_user_id_e5a5d899 ON public.knox_authtoken USING btree (user_id);
CREATE INDEX ledger_entry_journal_id_a0887d66 ON public.ledger_entry USING btree (journal_id);
CREATE UNIQUE INDEX levy_once ON public.defaults_levy USING btree (uplift_set_id, case_id, origin_id);
CREATE UNIQUE INDEX limit_once ON public.auctions_auctionlimit USING btree (auction_id, counter_party_id) WHERE (NOT raised);
CREATE INDEX liquidation_liquidation_market_id_b1477e25 ON public.liquidation_liquidation USING btree (market_id);
CREATE INDEX liquidation_onetimeauction_liquidation_id_4157c613 ON public.liquidation_onetimeauction USING btree (liquidation_id);
CREATE INDEX liquidation_onetimebid_auction_id_63d26f8d ON public.liquidation_onetimebid USING btree (auction_id);
CREATE INDEX liquidation_onetimebid_declaration_id_ed9c9320 ON public.liquidation_onetimebid USING btree (declaration_id);
CREATE INDEX liquidation_onetimebid_participant_id_5f44d4e4 ON public.liquidation_onetimebid USING btree (participant_id);
CREATE INDEX liquidation_outsideaward_result_id_3f7ab321 ON public.liquidation_outsideaward USING btree (result_id);
CREATE INDEX liquidation_outsideresult_auction_id_edadc7c4 ON public.liquidation_outsideresult USING btree (auction_id);
CREATE INDEX liquidation_outsideresult_declaration_id_f2006898 ON public.liquidation_outsideresult USING btree (declaration_id);
CREATE INDEX liquidation_parcel_auction_id_2f2e6f59 ON public.liquidation_parcel USING btree (auction_id);
CREATE INDEX liquidation_parcel_liquidation_id_e76c299f ON public.liquidation_parcel USING btree (liquidation_id);
CREATE INDEX liquidation_parcel_one_time_id_4b9219e5 ON public.liquidation_parcel USING btree (one_time_id);
CREATE INDEX liquidation_parcel_own_sale_id_2e323479 ON public.liquidation_parcel USING btree (own_sale_id);
CREATE INDEX liquidation_proceeds_liquidation_id_2d9b1bee ON public.liquidation_proceeds USING btree (liquidation_id);
CREATE INDEX liquidation_repossession_liquidation_id_fc7ee06c ON public.liquidation_repossession USING btree (liquidation_id);
CREATE UNIQUE INDEX liquidation_result_once ON public.liquidation_outsideresult USING btree (declaration_id, auction_id);
CREATE UNIQUE INDEX manual_journal_once ON public.billing_manualjournal USING btree (market_id, reference);
CREATE UNIQUE INDEX market_notice_once ON public.disputes_marketnotice USING btree (market_id, date, stream);
CREATE INDEX markets_counterparty_market_id_17b5f2a1 ON public.markets_counterparty USING btree (market_id);
CREATE INDEX markets_counterparty_merged_into_id_9a7ab017 ON public.markets_counterparty USING btree (merged_into_id);
CREATE INDEX markets_holiday_market_id_1febd50c ON public.markets_holiday USING btree (market_id);
CREATE INDEX markets_market_code_a7c4165b_like ON public.markets_market USING btree (code varchar_pattern_ops);
CREATE INDEX markets_participant_counter_party_id_bb672551 ON public.markets_participant USING btree (counter_party_id);
CREATE INDEX markets_participant_market_id_a65ab587 ON public.markets_participant USING btree (market_id);
CREATE INDEX markets_settingchange_market_id_80f3ccbf ON public.markets_settingchange USING btree (market_id);
CREATE INDEX markets_unsecuredlimit_counter_party_id_97d3fa8c ON public.markets_unsecuredlimit USING btree (counter_party_id);
CREATE UNIQUE INDEX meter_coverage_once ON public.energy_metercoverage USING btree (market_id, operating_day, reader);
CREATE UNIQUE INDEX miscellaneous_charge_once ON public.billing_miscellaneouscharge USING btree (market_id, reference);
CREATE UNIQUE INDEX month_end_once ON public.banking_monthend USING btree (market_id, month, revision);
CREATE UNIQUE INDEX month_total_once ON public.interest_monthtotal USING btree (market_id, billing_month, area, version, participant_id);
CREATE UNIQUE INDEX notice_once ON public.notices_notice USING btree (counter_party_id, kind, reference);
CREATE INDEX notices_delivery_event_id_85078cb9 ON public.notices_delivery USING btree (event_id);
CREATE INDEX notices_notice_market_id_cac6faf9 ON public.notices_notice USING btree (market_id);
CREATE UNIQUE INDEX one_account_at_a_provider ON public.access_identity USING btree (user_id, issuer);
CREATE UNIQUE INDEX one_base_case_a_day ON public.forecast_forecast USING btree (market_id, date) WHERE base;
CREATE UNIQUE INDEX one_call_a_day ON public.credit_call USING btree (counter_party_id, date);
CREATE UNIQUE INDEX one_current_constraint_day ON public.congestion_constraintday USING btree (market_id, day, kind) WHERE current;
CREATE UNIQUE INDEX one_current_price_day ON public.crr_priceday USING btree (market_id, kind, day) WHERE current;
CREATE UNIQUE INDEX one_fetch_at_once ON public.downloads_fetch USING btree (status) WHERE ((status)::text = 'running'::text);
CREATE UNIQUE INDEX one_open_default_case ON public.defaults_case USING btree (counter_party_id) WHERE (closed_on IS NULL);
CREATE UNIQUE INDEX one_open_warning ON public.credit_creditwarning USING btree (market_id, counter_party_id) WHERE (ended IS NULL);
CREATE UNIQUE INDEX opening_balance_once ON public.moving_openingbalance USING btree (market_id, account) WHERE (undone IS NULL);
CREATE UNIQUE INDEX operator_figure_once ON public.credit_operatorfigure USING btree (counter_party_id, date, term);
CREATE UNIQUE INDEX operator_invoice_once ON public.credit_operatorinvoice USING btree (participant_id, stream, issued);
CREATE UNIQUE INDEX operator_statement_once ON public.disputes_operatorstatement USING btree (market_id, operating_day, participant_id, stream, run, version) WHERE ((status)::text = 'current'::text);
CREATE UNIQUE INDEX outage_once ON public.crr_damoutage USING btree (market_id, day) WHERE (NOT withdrawn);
CREATE UNIQUE INDEX ownership_once ON public.crr_ownership USING btree (batch_id, participant_id);
CREATE UNIQUE INDEX pack_once ON public.crr_pack USING btree (batch_id, owner_id);
CREATE UNIQUE INDEX paid_out_once ON public.banking_wireline USING btree (journal_id) WHERE (first_in_id IS NULL);
CREATE INDEX parcel_open ON public.liquidation_parcel USING btree (auction_id) WHERE ((replaced_on IS NULL) AND ((disposition)::text = ANY (ARRAY[('offer'::character varying)::text, ('held'::character varying)::text])));
CREATE UNIQUE INDEX participant_code_once ON public.markets_participant USING btree (market_id, code);
CREATE INDEX payment_credit ON public.billing_payment USING btree (market_id, participant_id) WHERE (unapplied > (0)::numeric);
CREATE INDEX payment_named ON public.billing_payment USING btree (market_id, invoice_number) WHERE (NOT ((invoice_number)::text = ''::text));
CREATE UNIQUE INDEX payment_once ON public.billing_payment USING btree (market_id, reference);
CREATE INDEX payment_pending ON public.billing_payment USING btree (market_id, date) WHERE (taken IS NULL);
CREATE INDEX payment_reversed ON public.billing_payment USING btree (reversed_by_id) WHERE (reversed_by_id IS NOT NULL);
CREATE UNIQUE INDEX payment_run_once ON public.banking_paymentrun USING btree (market_id, date);
CREATE UNIQUE INDEX performance_event_once ON public.interest_event USING btree (market_id, code, area);
CREATE UNIQUE INDEX performance_total_once ON public.interest_total USING btree (event_id, revision, participant_id);
CREATE UNIQUE INDEX plan_instalment_once ON public.defaults_instalment USING btree (plan_id, due);
CREATE UNIQUE INDEX plan_reference_once ON public.defaults_plan USING btree (market_id, reference);
CREATE UNIQUE INDEX point_code_once ON public.crr_point USING btree (market_id, kind, code);
CREATE UNIQUE INDEX point_number_once ON public.crr_point USING btree (market_id, kind, number);
CREATE INDEX posted_adder_by_date ON public.credit_postedadder USING btree (market_id, target_date);
CREATE UNIQUE INDEX posted_adder_once ON public.credit_postedadder USING btree (source_id, sink_id, block, target_date, month);
CREATE UNIQUE INDEX pre_assigned_once ON public.congestion_preassigned USING btree (market_id, reference);
CREATE UNIQUE INDEX price_correction_once ON public.crr_pricecorrection USING btree (market_id, kind, day, point_id, period, "time");
CREATE UNIQUE INDEX price_sheet_once ON public.crr_auctionpricesheet USING btree (batch_id, month, block);
CREATE UNIQUE INDEX rating_once ON public.collateral_rating USING btree (issuer_id, agency, effective);
CREATE INDEX remedy_unbilled ON public.disputes_remedy USING btree (market_id) WHERE (invoice_id IS NULL);
CREATE UNIQUE INDEX rent_day_once ON public.congestion_rentday USING btree (market_id, day);
CREATE INDEX risk_backtest_counter_party_id_a820ef42 ON public.risk_backtest USING btree (counter_party_id);
CREATE INDEX risk_backtest_market_id_844ef1bc ON public.risk_backtest USING btree (market_id);
CREATE INDEX risk_backtest_requested_by_id_0a38091d ON public.risk_backtest USING btree (requested_by_id);
CREATE INDEX risk_backtestresult_backtest_id_899d7b25 ON public.risk_backtestresult USING btree (backtest_id);
CREATE INDEX risk_backtestresult_counter_party_id_eff48015 ON public.risk_backtestresult USING btree (counter_party_id);
CREATE INDEX risk_riskresult_counter_party_id_d71edbbe ON public.risk_riskresult USING btree (counter_party_id);
CREATE INDEX risk_riskresult_run_id_7c0047f3 ON public.risk_riskresult USING btree (run_id);
CREATE INDEX risk_riskrun_counter_party_id_c89b1c9d ON public.risk_riskrun USING btree (counter_party_id);
CREATE INDEX risk_riskrun_market_id_2efb5ebf ON public.risk_riskrun USING btree (market_id);
CREATE INDEX risk_riskrun_requested_by_id_7f846fd9 ON public.risk_riskrun USING btree (requested_by_id);
CREATE INDEX risk_riskwindow_largest_id_4a1f9ab0 ON public.risk_riskwindow USING btree (largest_id);
CREATE INDEX risk_riskwindow_run_id_58c508f8 ON public.risk_riskwindow USING btree (run_id);
CREATE INDEX risk_riskwindow_second_id_0bbbde51 ON public.risk_riskwindow USING btree (second_id);
CREATE UNIQUE INDEX role_once ON public.access_grant USING btree (user_id, role);
CREATE INDEX screening_review_counter_party_id_51b4f81c ON public.screening_review USING btree (counter_party_id);
CREATE INDEX screening_review_market_id_02b7ca83 ON public.screening_review USING btree (market_id);
CREATE INDEX screening_usage_market_id_bb33637b ON public.screening_usage USING btree (market_id);
CREATE UNIQUE INDEX settled_day_once ON public.crr_settledday USING btree (market_id, day);
CREATE UNIQUE INDEX shard_staged_once ON public.jobs_stagedshard USING btree (close_id, seal, step, number);
CREATE UNIQUE INDEX statement_line_once ON public.billing_statementline USING btree (statement_id, charge_type);
CREATE INDEX statement_pending ON public.billing_statement USING btree (market_id, operating_day) WHERE ((cancelled IS NULL) AND (item_id IS NULL));
CREATE INDEX statement_resettling ON public.billing_statement USING btree (market_id) WHERE ((run)::text = 'resettlement'::text);
CREATE INDEX unsecured_limit_by_date ON public.markets_unsecuredlimit USING btree (market_id, effective);
CREATE UNIQUE INDEX uplift_charge_once ON public.defaults_charge USING btree (levy_id, participant_id);
CREATE UNIQUE INDEX uplift_set_date_once ON public.defaults_upliftset USING btree (market_id, date);
CREATE UNIQUE INDEX uplift_set_number_once ON public.defaults_upliftset USING btree (market_id, number);
CREATE UNIQUE INDEX webhook_once ON public.notices_webhook USING btree (user_id, url);
CREATE UNIQUE INDEX wire_once_a_run ON public.banking_wire USING btree (run_id, participant_id);
CREATE INDEX wire_owed ON public.banking_wire USING btree (market_id) WHERE ((status)::text = ANY ((ARRAY['held'::character varying, 'returned'::character varying])::text[]));
CREATE UNIQUE INDEX wire_reference_once ON public.banking_wire USING btree (market_id, reference);
CREATE TRIGGER pgtrigger_append_only_04ab8 BEFORE DELETE OR UPDATE ON public.billing_manualjournal FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_04ab8();
COMMENT ON TRIGGER pgtrigger_append_only_04ab8 ON public.billing_manualjournal IS '474a8b621aed74eb6fb5651a2ed12f8b7999c561';
CREATE TRIGGER pgtrigger_append_only_07293 BEFORE DELETE OR UPDATE ON public.liquidation_proceeds FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_07293();
COMMENT ON TRIGGER pgtrigger_append_only_07293 ON public.liquidation_proceeds IS 'a92f6520b33199445b70d10390bcc45a83d30e4c';
CREATE TRIGGER pgtrigger_append_only_09387 BEFORE DELETE OR UPDATE ON public.screening_review FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_09387();
COMMENT ON TRIGGER pgtrigger_append_only_09387 ON public.screening_review IS 'b23c227540f4807665dc23282999b00fbfede6c6';
CREATE TRIGGER pgtrigger_append_only_093d1 BEFORE DELETE OR UPDATE ON public.markets_settingchange FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_093d1();
COMMENT ON TRIGGER pgtrigger_append_only_093d1 ON public.markets_settingchange IS 'bb666ba746a61f08d26645bf9fedc51a20a3532c';
CREATE TRIGGER pgtrigger_append_only_0fdad BEFORE DELETE OR UPDATE ON public.billing_application FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_0fdad();
COMMENT ON TRIGGER pgtrigger_append_only_0fdad ON public.billing_application IS '5a6c2f7e7e1d34c57758184d07d0f8e14f2f7caa';
CREATE TRIGGER pgtrigger_append_only_143bd BEFORE DELETE OR UPDATE ON public.auctions_auctionlimit FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_143bd();
COMMENT ON TRIGGER pgtrigger_append_only_143bd ON public.auctions_auctionlimit IS 'eef855ee9d908a11f7863fa61af2e90c2473dbd3';
CREATE TRIGGER pgtrigger_append_only_1d3a3 BEFORE DELETE OR UPDATE ON public.liquidation_repossession FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_1d3a3();
COMMENT ON TRIGGER pgtrigger_append_only_1d3a3 ON public.liquidation_repossession IS 'fa6ecfb2811cfb3706d2e6d296a01365bd0be46d';
CREATE TRIGGER pgtrigger_append_only_2b6ad BEFORE DELETE OR UPDATE ON public.markets_unsecuredlimit FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_2b6ad();
COMMENT ON TRIGGER pgtrigger_append_only_2b6ad ON public.markets_unsecuredlimit IS '792d9704b0e996bd3d7d4a9c85314975d6754a60';
CREATE TRIGGER pgtrigger_append_only_39390 BEFORE DELETE OR UPDATE ON public.interest_line FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_39390();
COMMENT ON TRIGGER pgtrigger_append_only_39390 ON public.interest_line IS '5e7a0739b0e4f8ea33ff7759774afc5740a43a30';
CREATE TRIGGER pgtrigger_append_only_3f662 BEFORE DELETE OR UPDATE ON public.collateral_cashinterest FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_3f662();
COMMENT ON TRIGGER pgtrigger_append_only_3f662 ON public.collateral_cashinterest IS '8fa64cc000d1d876e46afeed81f91eda03696583';
CREATE TRIGGER pgtrigger_append_only_3f87e BEFORE DELETE OR UPDATE ON public.billing_miscellaneouscharge FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_3f87e();
COMMENT ON TRIGGER pgtrigger_append_only_3f87e ON public.billing_miscellaneouscharge IS '492a90aa3cca212ab0d1f65b8146c5493ec3696d';
CREATE TRIGGER pgtrigger_append_only_414da BEFORE DELETE OR UPDATE ON public.interest_total FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_414da();
COMMENT ON TRIGGER pgtrigger_append_only_414da ON public.interest_total IS '0c2da4972a3c72f5aa30aba318c77c0f0c566148';
CREATE TRIGGER pgtrigger_append_only_42395 BEFORE DELETE OR UPDATE ON public.crr_auctionpricesheet FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_42395();
COMMENT ON TRIGGER pgtrigger_append_only_42395 ON public.crr_auctionpricesheet IS 'e6345a3181cad128f025765a4fc9858686705b61';
CREATE TRIGGER pgtrigger_append_only_423e5 BEFORE DELETE OR UPDATE ON public.crr_reduction FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_423e5();
COMMENT ON TRIGGER pgtrigger_append_only_423e5 ON public.crr_reduction IS '385ec3168d8e8f495b936c331d0f5fa2bfdaed27';
CREATE TRIGGER pgtrigger_append_only_46150 BEFORE DELETE OR UPDATE ON public.banking_operatordetails FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_46150();
COMMENT ON TRIGGER pgtrigger_append_only_46150 ON public.banking_operatordetails IS '5bb517906e9d767cb48b01eac8f3ccca2143a501';
CREATE TRIGGER pgtrigger_append_only_4d2c8 BEFORE DELETE OR UPDATE ON public.ledger_journal FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_4d2c8();
COMMENT ON TRIGGER pgtrigger_append_only_4d2c8 ON public.ledger_journal IS '2776f1fce494c9973f594b57e9313047e5305c40';
CREATE TRIGGER pgtrigger_append_only_4f309 BEFORE DELETE OR UPDATE ON public.interest_event FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_4f309();
COMMENT ON TRIGGER pgtrigger_append_only_4f309 ON public.interest_event IS '8aa63caa9ef915533f7dc285e3698dec50c2dbc7';
CREATE TRIGGER pgtrigger_append_only_5cef3 BEFORE DELETE OR UPDATE ON public.disputes_evidence FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_5cef3();
COMMENT ON TRIGGER pgtrigger_append_only_5cef3 ON public.disputes_evidence IS '652c8b8c3e2d09c669de3178bb14c4a89c5a0af2';
CREATE TRIGGER pgtrigger_append_only_6409a BEFORE DELETE OR UPDATE ON public.crr_ownership FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_6409a();
COMMENT ON TRIGGER pgtrigger_append_only_6409a ON public.crr_ownership IS 'de9548d0d22e29ea684018f8b8d05156c27f3fda';
CREATE TRIGGER pgtrigger_append_only_668ce BEFORE DELETE OR UPDATE ON public.access_auditentry FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_668ce();
COMMENT ON TRIGGER pgtrigger_append_only_668ce ON public.access_auditentry IS 'f31ee238f92f21dd9164fb9c62cdfa27686c0167';
CREATE TRIGGER pgtrigger_append_only_66b3a BEFORE DELETE OR UPDATE ON public.defaults_upliftset FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_66b3a();
COMMENT ON TRIGGER pgtrigger_append_only_66b3a ON public.defaults_upliftset IS '8ca62ae340b16aebfe2549c8306831e14fa698f1';
CREATE TRIGGER pgtrigger_append_only_673a2 BEFORE DELETE OR UPDATE ON public.crr_crr FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_673a2();
COMMENT ON TRIGGER pgtrigger_append_only_673a2 ON public.crr_crr IS '4c063b83b868d1dc7d7062d3e4ce940de51707fd';
CREATE TRIGGER pgtrigger_append_only_6954e BEFORE DELETE OR UPDATE ON public.congestion_share FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_6954e();
COMMENT ON TRIGGER pgtrigger_append_only_6954e ON public.congestion_share IS 'e86b4783b1c5b6474b1a09e8a99952bfbbb96662';
CREATE TRIGGER pgtrigger_append_only_6b9f6 BEFORE DELETE OR UPDATE ON public.collateral_instrumententry FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_6b9f6();
COMMENT ON TRIGGER pgtrigger_append_only_6b9f6 ON public.collateral_instrumententry IS '91bda177116517258b8fc09d1d9044404b995923';
CREATE TRIGGER pgtrigger_append_only_71c9b BEFORE DELETE OR UPDATE ON public.defaults_event FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_71c9b();
COMMENT ON TRIGGER pgtrigger_append_only_71c9b ON public.defaults_event IS '784c9c482c11ec8f6240b930b775a0bb80342f37';
CREATE TRIGGER pgtrigger_append_only_73812 BEFORE DELETE OR UPDATE ON public.ledger_account FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_73812();
COMMENT ON TRIGGER pgtrigger_append_only_73812 ON public.ledger_account IS '75cfe6b5a74981bf5224d03fa25b0a848c5f00d2';
CREATE TRIGGER pgtrigger_append_only_7b560 BEFORE DELETE OR UPDATE ON public.banking_accountmapping FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_7b560();
COMMENT ON TRIGGER pgtrigger_append_only_7b560 ON public.banking_accountmapping IS '3ea2f234905cd82bc84dc0f89a4e8b45ccfc06b3';
CREATE TRIGGER pgtrigger_append_only_95c56 BEFORE DELETE OR UPDATE ON public.disputes_marketnotice FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_95c56();
COMMENT ON TRIGGER pgtrigger_append_only_95c56 ON public.disputes_marketnotice IS '21bc06fa6f571c754e9852848ccac1083e516880';
CREATE TRIGGER pgtrigger_append_only_97942 BEFORE DELETE OR UPDATE ON public.banking_bankdetails FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_97942();
COMMENT ON TRIGGER pgtrigger_append_only_97942 ON public.banking_bankdetails IS 'f369fb583efdfc675d7c0912a56195c5d80e0725';
CREATE TRIGGER pgtrigger_append_only_98bae BEFORE DELETE OR UPDATE ON public.auctions_limitrequest FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_98bae();
COMMENT ON TRIGGER pgtrigger_append_only_98bae ON public.auctions_limitrequest IS '5a6d3037bbfe9b0c2a164cd2257746ddf4f2645c';
CREATE TRIGGER pgtrigger_append_only_a247a BEFORE DELETE OR UPDATE ON public.interest_election FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_a247a();
COMMENT ON TRIGGER pgtrigger_append_only_a247a ON public.interest_election IS '164ec74dc5bf9a1230f19c19af1851b7475bec0c';
CREATE TRIGGER pgtrigger_append_only_a2fa2 BEFORE DELETE OR UPDATE ON public.defaults_fundentry FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_a2fa2();
COMMENT ON TRIGGER pgtrigger_append_only_a2fa2 ON public.defaults_fundentry IS '2a40b4dbfd7a0c1fdc91c78c481e3484274a97ef';
CREATE TRIGGER pgtrigger_append_only_a3c0d BEFORE DELETE OR UPDATE ON public.energy_computedstatement FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_a3c0d();
COMMENT ON TRIGGER pgtrigger_append_only_a3c0d ON public.energy_computedstatement IS '698a2e4588fbfe649b5ca8ab4d9f71bc1d902ac7';
CREATE TRIGGER pgtrigger_append_only_a5513 BEFORE DELETE OR UPDATE ON public.energy_energyrun FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_a5513();
COMMENT ON TRIGGER pgtrigger_append_only_a5513 ON public.energy_energyrun IS 'd18a6c6fd46cf4d9fb23bc7aed38804cea5ee12b';
CREATE TRIGGER pgtrigger_append_only_af2e8 BEFORE DELETE OR UPDATE ON public.crr_pricecorrection FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_af2e8();
COMMENT ON TRIGGER pgtrigger_append_only_af2e8 ON public.crr_pricecorrection IS 'b0508d69c4b5b3d1257e227e7b7a5200f6027ac5';
CREATE TRIGGER pgtrigger_append_only_af900 BEFORE DELETE OR UPDATE ON public.ledger_entry FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_af900();
COMMENT ON TRIGGER pgtrigger_append_only_af900 ON public.ledger_entry IS 'bd80cdea55986d8dc4a873a0796f1dd071e72f1d';
CREATE TRIGGER pgtrigger_append_only_b7571 BEFORE DELETE OR UPDATE ON public.interest_distribution FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_b7571();
COMMENT ON TRIGGER pgtrigger_append_only_b7571 ON public.interest_distribution IS '3f99ad992e7ca6d91defa0e0baa1866fa8d16895';
CREATE TRIGGER pgtrigger_append_only_b9af7 BEFORE DELETE OR UPDATE ON public.crr_point FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_b9af7();
COMMENT ON TRIGGER pgtrigger_append_only_b9af7 ON public.crr_point IS '37af80e3eb7471ec0a3de90a659cfd7faf6a3f1c';
CREATE TRIGGER pgtrigger_append_only_bc2fd BEFORE DELETE OR UPDATE ON public.interest_fercrate FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_bc2fd();
COMMENT ON TRIGGER pgtrigger_append_only_bc2fd ON public.interest_fercrate IS '7a24511e17d08a5e6f3114b3635dc98e6a0e7a11';
CREATE TRIGGER pgtrigger_append_only_be3f5 BEFORE DELETE OR UPDATE ON public.auctions_bidresult FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_be3f5();
COMMENT ON TRIGGER pgtrigger_append_only_be3f5 ON public.auctions_bidresult IS 'f50ee2d6e07ac419659f386194a04e21dde1b9aa';
CREATE TRIGGER pgtrigger_append_only_be41e BEFORE DELETE OR UPDATE ON public.credit_result FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_be41e();
COMMENT ON TRIGGER pgtrigger_append_only_be41e ON public.credit_result IS 'a05ca8f124d697ec4db35e0f71e2248cd02be7f9';
CREATE TRIGGER pgtrigger_append_only_bfcce BEFORE DELETE OR UPDATE ON public.banking_accrual FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_bfcce();
COMMENT ON TRIGGER pgtrigger_append_only_bfcce ON public.banking_accrual IS '384228c80bb5a9cc7ee24aa1ffb5804d4c3a86c2';
CREATE TRIGGER pgtrigger_append_only_c851d BEFORE DELETE OR UPDATE ON public.credit_run FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_c851d();
COMMENT ON TRIGGER pgtrigger_append_only_c851d ON public.credit_run IS '97eba0aafb58c85d32fecfbcc7a8ed29c4f07c9b';
CREATE TRIGGER pgtrigger_append_only_cc3aa BEFORE DELETE OR UPDATE ON public.disputes_disputedday FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_cc3aa();
COMMENT ON TRIGGER pgtrigger_append_only_cc3aa ON public.disputes_disputedday IS '7b4e23fe52bbd6ef822249599a3c244ff42d330a';
CREATE TRIGGER pgtrigger_append_only_ccd3b BEFORE DELETE OR UPDATE ON public.energy_determinant FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_ccd3b();
COMMENT ON TRIGGER pgtrigger_append_only_ccd3b ON public.energy_determinant IS '29756ba865726aab283a4bbd68839d8b3a32fece';
CREATE TRIGGER pgtrigger_append_only_cf0a6 BEFORE DELETE OR UPDATE ON public.defaults_instalment FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_cf0a6();
COMMENT ON TRIGGER pgtrigger_append_only_cf0a6 ON public.defaults_instalment IS '3a6a30884cf08eee7da6ea28d3998cab65150c25';
CREATE TRIGGER pgtrigger_append_only_cfbb4 BEFORE DELETE OR UPDATE ON public.crr_pointtype FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_cfbb4();
COMMENT ON TRIGGER pgtrigger_append_only_cfbb4 ON public.crr_pointtype IS 'f36f95fd520f1b9fdfec95d2ff8d55849641888f';
CREATE TRIGGER pgtrigger_append_only_daf30 BEFORE DELETE OR UPDATE ON public.auctions_bindingconstraint FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_daf30();
COMMENT ON TRIGGER pgtrigger_append_only_daf30 ON public.auctions_bindingconstraint IS '12ab7f58fd79254c1c6bc5546b4fae60119e13c7';
CREATE TRIGGER pgtrigger_append_only_e2024 BEFORE DELETE OR UPDATE ON public.interest_monthtotal FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_e2024();
COMMENT ON TRIGGER pgtrigger_append_only_e2024 ON public.interest_monthtotal IS '5e4e3cdbde57394ff347955808205f7e77fa9fdb';
CREATE TRIGGER pgtrigger_append_only_e7c2e BEFORE DELETE OR UPDATE ON public.banking_wireline FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_e7c2e();
COMMENT ON TRIGGER pgtrigger_append_only_e7c2e ON public.banking_wireline IS '020617970f41c6ccc2edd3c6838816be5a913e4b';
CREATE TRIGGER pgtrigger_append_only_e8e45 BEFORE DELETE OR UPDATE ON public.banking_monthend FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_e8e45();
COMMENT ON TRIGGER pgtrigger_append_only_e8e45 ON public.banking_monthend IS '675687ec497c8b4571af2f62b9b6f14c1d57fe33';
CREATE TRIGGER pgtrigger_append_only_eb9ac BEFORE DELETE OR UPDATE ON public.crr_pack FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_eb9ac();
COMMENT ON TRIGGER pgtrigger_append_only_eb9ac ON public.crr_pack IS 'fdfe4ea9bf27a687690e586984d99c690f991598';
CREATE TRIGGER pgtrigger_append_only_f8fab BEFORE DELETE OR UPDATE ON public.crr_baseloading FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_f8fab();
COMMENT ON TRIGGER pgtrigger_append_only_f8fab ON public.crr_baseloading IS '64ae75fd36d33ddd186918a79a09ec4e9f6525b9';
CREATE TRIGGER pgtrigger_append_only_fdac1 BEFORE DELETE OR UPDATE ON public.billing_statementline FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_fdac1();
COMMENT ON TRIGGER pgtrigger_append_only_fdac1 ON public.billing_statementline IS '27447029e44e196d21c1a23aea57f7572786c320';
CREATE TRIGGER pgtrigger_append_only_fef0d BEFORE DELETE OR UPDATE ON public.disputes_disputeevent FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_append_only_fef0d();
COMMENT ON TRIGGER pgtrigger_append_only_fef0d ON public.disputes_disputeevent IS 'fbf6f698bc5519da7e9433f908fa6809ff074b1d';
CREATE TRIGGER pgtrigger_audited_089a5 AFTER INSERT OR DELETE OR UPDATE ON public.congestion_pool FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_089a5();
COMMENT ON TRIGGER pgtrigger_audited_089a5 ON public.congestion_pool IS '66f7d177d177bfb8f7c24308ee5b5d943c8a8bf6';
CREATE TRIGGER pgtrigger_audited_0e5a4 AFTER INSERT OR DELETE OR UPDATE ON public.collateral_instrument FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_0e5a4();
COMMENT ON TRIGGER pgtrigger_audited_0e5a4 ON public.collateral_instrument IS '6b5a573af976808481f89923a2d85bf30329c966';
CREATE TRIGGER pgtrigger_audited_11217 AFTER INSERT OR DELETE OR UPDATE ON public.moving_openingbalance FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_11217();
COMMENT ON TRIGGER pgtrigger_audited_11217 ON public.moving_openingbalance IS '06d1f4021ecd392f08e493e4aaeeaeb91bde7653';
CREATE TRIGGER pgtrigger_audited_1522e AFTER INSERT OR DELETE OR UPDATE ON public.collateral_rating FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_1522e();
COMMENT ON TRIGGER pgtrigger_audited_1522e ON public.collateral_rating IS '51d0f22fdbbed87db3c6300938205851fffb1332';
CREATE TRIGGER pgtrigger_audited_1be03 AFTER INSERT OR DELETE OR UPDATE ON public.congestion_preassigned FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_1be03();
COMMENT ON TRIGGER pgtrigger_audited_1be03 ON public.congestion_preassigned IS 'b2e9b634223730b34a9946cbd99263aaaceff7e7';
CREATE TRIGGER pgtrigger_audited_341da AFTER INSERT OR DELETE OR UPDATE ON public.banking_accountmapping FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_341da();
COMMENT ON TRIGGER pgtrigger_audited_341da ON public.banking_accountmapping IS '933f97a41edd6c03c620fc8db381c6efd944142b';
CREATE TRIGGER pgtrigger_audited_3f23e AFTER INSERT OR DELETE OR UPDATE ON public.congestion_noderesource FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_3f23e();
COMMENT ON TRIGGER pgtrigger_audited_3f23e ON public.congestion_noderesource IS 'f698c366d88bbf46a908615c1d1aa853a8f2fff4';
CREATE TRIGGER pgtrigger_audited_4193b AFTER INSERT OR DELETE OR UPDATE ON public.liquidation_onetimeauction FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_4193b();
COMMENT ON TRIGGER pgtrigger_audited_4193b ON public.liquidation_onetimeauction IS '28d9d96204678ea5c517989be8f3a5b1761b97d3';
CREATE TRIGGER pgtrigger_audited_466c1 AFTER INSERT OR DELETE OR UPDATE ON public.energy_metercoverage FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_466c1();
COMMENT ON TRIGGER pgtrigger_audited_466c1 ON public.energy_metercoverage IS 'b3962073072ccfdebd8d9783c0cc24fc17e83763';
CREATE TRIGGER pgtrigger_audited_46a0a AFTER INSERT OR DELETE OR UPDATE ON public.access_identity FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_46a0a();
COMMENT ON TRIGGER pgtrigger_audited_46a0a ON public.access_identity IS '6deafb46c11faac6b0e7b6e590112b2df2c3de91';
CREATE TRIGGER pgtrigger_audited_599fd AFTER INSERT OR DELETE OR UPDATE ON public.defaults_funddeposit FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_599fd();
COMMENT ON TRIGGER pgtrigger_audited_599fd ON public.defaults_funddeposit IS 'da3b6e13e6c1f8f8f24f7f5e461adcad706d307e';
CREATE TRIGGER pgtrigger_audited_5d0d9 AFTER INSERT OR DELETE OR UPDATE ON public.congestion_pointzone FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_5d0d9();
COMMENT ON TRIGGER pgtrigger_audited_5d0d9 ON public.congestion_pointzone IS 'f0b6c2847d61e0eda92d9cf1d9b4d184084aa61c';
CREATE TRIGGER pgtrigger_audited_618fe AFTER INSERT OR DELETE OR UPDATE ON public.interest_election FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_618fe();
COMMENT ON TRIGGER pgtrigger_audited_618fe ON public.interest_election IS '7f835492893578819efe87e55c1fe63c04ed2d9c';
CREATE TRIGGER pgtrigger_audited_658b1 AFTER INSERT OR DELETE OR UPDATE ON public.liquidation_liquidation FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_658b1();
COMMENT ON TRIGGER pgtrigger_audited_658b1 ON public.liquidation_liquidation IS 'b928f17535c2befc39c1f4dc353d02d296f11734';
CREATE TRIGGER pgtrigger_audited_66f55 AFTER INSERT OR DELETE OR UPDATE ON public.billing_correction FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_66f55();
COMMENT ON TRIGGER pgtrigger_audited_66f55 ON public.billing_correction IS 'c4f6ff1c8bfc544360e1736cc75c06fd41497ff4';
CREATE TRIGGER pgtrigger_audited_6c7fa AFTER INSERT OR DELETE OR UPDATE ON public.banking_monthend FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_6c7fa();
COMMENT ON TRIGGER pgtrigger_audited_6c7fa ON public.banking_monthend IS '6bfe700eaae35b3b8c9c8c4d19c04db2440ddda6';
CREATE TRIGGER pgtrigger_audited_6ed8c AFTER INSERT OR DELETE OR UPDATE ON public.access_proposal FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_6ed8c();
COMMENT ON TRIGGER pgtrigger_audited_6ed8c ON public.access_proposal IS '36c4cc624e29aaf4f179162608e13dc3b8dfeb2b';
CREATE TRIGGER pgtrigger_audited_75463 AFTER INSERT OR DELETE OR UPDATE ON public.disputes_dispute FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_75463();
COMMENT ON TRIGGER pgtrigger_audited_75463 ON public.disputes_dispute IS '2e018c0ea69c993ebb10eda8b499a51785b4a531';
CREATE TRIGGER pgtrigger_audited_75889 AFTER INSERT OR DELETE OR UPDATE ON public.moving_expectedtotal FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_75889();
COMMENT ON TRIGGER pgtrigger_audited_75889 ON public.moving_expectedtotal IS '7c7444e6c19eaae2cd250a6c0ea801a81eeb77eb';
CREATE TRIGGER pgtrigger_audited_78928 AFTER INSERT OR DELETE OR UPDATE ON public.collateral_issuer FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_78928();
COMMENT ON TRIGGER pgtrigger_audited_78928 ON public.collateral_issuer IS '9748cc7810b288bf53dc44114548d92db1975b4a';
CREATE TRIGGER pgtrigger_audited_7b9c2 AFTER INSERT OR DELETE OR UPDATE ON public.auctions_auction FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_7b9c2();
COMMENT ON TRIGGER pgtrigger_audited_7b9c2 ON public.auctions_auction IS '5347a83866b70adc8afc589f4ebaaf7773dd2604';
CREATE TRIGGER pgtrigger_audited_7d42c AFTER INSERT OR DELETE OR UPDATE ON public.interest_fercrate FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_7d42c();
COMMENT ON TRIGGER pgtrigger_audited_7d42c ON public.interest_fercrate IS '553930355d588975a291f6324431373c9846cff6';
CREATE TRIGGER pgtrigger_audited_83347 AFTER INSERT OR DELETE OR UPDATE ON public.interest_total FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_83347();
COMMENT ON TRIGGER pgtrigger_audited_83347 ON public.interest_total IS '1b5dc4cecd46d4b447e9bc687a0ccdff3dc03a58';
CREATE TRIGGER pgtrigger_audited_8549c AFTER INSERT OR DELETE OR UPDATE ON public.disputes_heldprices FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_8549c();
COMMENT ON TRIGGER pgtrigger_audited_8549c ON public.disputes_heldprices IS 'd15cca010398629c13727e908422b5169dd3fc53';
CREATE TRIGGER pgtrigger_audited_857aa AFTER INSERT OR DELETE OR UPDATE ON public.access_custody FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_857aa();
COMMENT ON TRIGGER pgtrigger_audited_857aa ON public.access_custody IS '9fcb06fb2a16b013f903133a7e16720b46dced05';
CREATE TRIGGER pgtrigger_audited_86336 AFTER INSERT OR DELETE OR UPDATE ON public.notices_subscription FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_86336();
COMMENT ON TRIGGER pgtrigger_audited_86336 ON public.notices_subscription IS 'ee270883c934610e28e5d5f2f3b64c7ca0efa1eb';
CREATE TRIGGER pgtrigger_audited_8e10c AFTER INSERT OR DELETE OR UPDATE ON public.banking_paymentrun FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_8e10c();
COMMENT ON TRIGGER pgtrigger_audited_8e10c ON public.banking_paymentrun IS '050724a5c8de3917f57d330d04a3acf21658f99d';
CREATE TRIGGER pgtrigger_audited_8f141 AFTER INSERT OR DELETE OR UPDATE ON public.defaults_plan FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_8f141();
COMMENT ON TRIGGER pgtrigger_audited_8f141 ON public.defaults_plan IS '79a66e0354194e55efa4912d91bbd504d0d6496c';
CREATE TRIGGER pgtrigger_audited_901c5 AFTER INSERT OR DELETE OR UPDATE ON public.markets_market FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_901c5();
COMMENT ON TRIGGER pgtrigger_audited_901c5 ON public.markets_market IS '00cd5e4b856e1a1bc04dace027f9a5386b9c8a16';
CREATE TRIGGER pgtrigger_audited_983ae AFTER INSERT OR DELETE OR UPDATE ON public.credit_futuresmark FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_983ae();
COMMENT ON TRIGGER pgtrigger_audited_983ae ON public.credit_futuresmark IS '94ca6cade608994085b9e46236bdee325eee6c14';
CREATE TRIGGER pgtrigger_audited_98fdc AFTER INSERT OR DELETE OR UPDATE ON public.interest_event FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_98fdc();
COMMENT ON TRIGGER pgtrigger_audited_98fdc ON public.interest_event IS '535bdd764d0c1bd3061c378302a70d8c4e4118c5';
CREATE TRIGGER pgtrigger_audited_9c0ab AFTER INSERT OR DELETE OR UPDATE ON public.screening_review FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_9c0ab();
COMMENT ON TRIGGER pgtrigger_audited_9c0ab ON public.screening_review IS '4ff55756aaa49a67dce04e069a00aebd9d7ae321';
CREATE TRIGGER pgtrigger_audited_9d1cb AFTER INSERT OR DELETE OR UPDATE ON public.collateral_amendment FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_9d1cb();
COMMENT ON TRIGGER pgtrigger_audited_9d1cb ON public.collateral_amendment IS 'b608567819b0ced389c7de025205bf0c5650c45f';
CREATE TRIGGER pgtrigger_audited_b0397 AFTER INSERT OR DELETE OR UPDATE ON public.banking_operatordetails FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_b0397();
COMMENT ON TRIGGER pgtrigger_audited_b0397 ON public.banking_operatordetails IS 'ddf10b6e25edea14a245b6ba852e2f84586bfd7c';
CREATE TRIGGER pgtrigger_audited_b2eb0 AFTER INSERT OR DELETE OR UPDATE ON public.defaults_case FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_b2eb0();
COMMENT ON TRIGGER pgtrigger_audited_b2eb0 ON public.defaults_case IS '825688e6c7f2df32bc3bc0b97cf0ac5e87188051';
CREATE TRIGGER pgtrigger_audited_c6d3c AFTER INSERT OR DELETE OR UPDATE ON public.defaults_declaration FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_c6d3c();
COMMENT ON TRIGGER pgtrigger_audited_c6d3c ON public.defaults_declaration IS '0b58dd28f04f157b97da90f1936dcd7574c64e68';
CREATE TRIGGER pgtrigger_audited_c9df6 AFTER INSERT OR DELETE OR UPDATE ON public.credit_call FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_c9df6();
COMMENT ON TRIGGER pgtrigger_audited_c9df6 ON public.credit_call IS '85423fa2a301bc5b744f20d040cf1f3f657ff17d';
CREATE TRIGGER pgtrigger_audited_d2362 AFTER INSERT OR DELETE OR UPDATE ON public.markets_unsecuredlimit FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_d2362();
COMMENT ON TRIGGER pgtrigger_audited_d2362 ON public.markets_unsecuredlimit IS '1a2f705978b0a5b7344dedaab05c2a493aeb826b';
CREATE TRIGGER pgtrigger_audited_d376d AFTER INSERT OR DELETE OR UPDATE ON public.credit_input FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_d376d();
COMMENT ON TRIGGER pgtrigger_audited_d376d ON public.credit_input IS '3f5d068061aa7a684447bf4fbce0a38dc0132519';
CREATE TRIGGER pgtrigger_audited_d4668 AFTER INSERT OR DELETE OR UPDATE ON public.credit_estimate FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_d4668();
COMMENT ON TRIGGER pgtrigger_audited_d4668 ON public.credit_estimate IS '7e03f89837601e3f8ea7db78a7230b015e451754';
CREATE TRIGGER pgtrigger_audited_e6272 AFTER INSERT OR DELETE OR UPDATE ON public.access_grant FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_e6272();
COMMENT ON TRIGGER pgtrigger_audited_e6272 ON public.access_grant IS 'acd21f3868a13d081432c8f0cc82ba1c7c162e47';
CREATE TRIGGER pgtrigger_audited_e6b4c AFTER INSERT OR DELETE OR UPDATE ON public.billing_payment FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_e6b4c();
COMMENT ON TRIGGER pgtrigger_audited_e6b4c ON public.billing_payment IS 'f0de10ac1b80a753aa8e2b582256832861d2d4cb';
CREATE TRIGGER pgtrigger_audited_e7cbc AFTER INSERT OR DELETE OR UPDATE ON public.credit_proxy FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_e7cbc();
COMMENT ON TRIGGER pgtrigger_audited_e7cbc ON public.credit_proxy IS 'dc60a540b43ec92b4611fd2efc60d3478ceb494a';
CREATE TRIGGER pgtrigger_audited_eaaea AFTER INSERT OR DELETE OR UPDATE ON public.billing_collateralmovement FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_eaaea();
COMMENT ON TRIGGER pgtrigger_audited_eaaea ON public.billing_collateralmovement IS '08935ebbbe732f3b29fd2f803b68cc098d2ca3cc';
CREATE TRIGGER pgtrigger_audited_ebac9 AFTER INSERT OR DELETE OR UPDATE ON public.crr_batch FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_ebac9();
COMMENT ON TRIGGER pgtrigger_audited_ebac9 ON public.crr_batch IS '876691682c9122af89f4831f6e07ff6b15222d94';
CREATE TRIGGER pgtrigger_audited_ecef6 AFTER INSERT OR DELETE OR UPDATE ON public.markets_participant FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_ecef6();
COMMENT ON TRIGGER pgtrigger_audited_ecef6 ON public.markets_participant IS '11ebc855a18662f8bae4326a1941a4e11b3d670a';
CREATE TRIGGER pgtrigger_audited_ee437 AFTER INSERT OR DELETE OR UPDATE ON public.defaults_upliftset FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_ee437();
COMMENT ON TRIGGER pgtrigger_audited_ee437 ON public.defaults_upliftset IS 'c8c38a6d86584a4d8b74a4dc698833de9ddbe287';
CREATE TRIGGER pgtrigger_audited_f6655 AFTER INSERT OR DELETE OR UPDATE ON public.liquidation_outsideresult FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_f6655();
COMMENT ON TRIGGER pgtrigger_audited_f6655 ON public.liquidation_outsideresult IS '8d24ecff8abc49b46d540cee228dadc7e66cfb08';
CREATE TRIGGER pgtrigger_audited_f6e31 AFTER INSERT OR DELETE OR UPDATE ON public.defaults_breach FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_f6e31();
COMMENT ON TRIGGER pgtrigger_audited_f6e31 ON public.defaults_breach IS '434d0bbbaddf4299dd885c081067cf2242568a53';
CREATE TRIGGER pgtrigger_audited_f839e AFTER INSERT OR DELETE OR UPDATE ON public.markets_settingchange FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_f839e();
COMMENT ON TRIGGER pgtrigger_audited_f839e ON public.markets_settingchange IS '57e4a22fa253c4f73f76b836aaebb31437dd7610';
CREATE TRIGGER pgtrigger_audited_f860b AFTER INSERT OR DELETE OR UPDATE ON public.markets_counterparty FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_f860b();
COMMENT ON TRIGGER pgtrigger_audited_f860b ON public.markets_counterparty IS 'b0edc0db47d6750f53b5c743d35e8f69ded0fe02';
CREATE TRIGGER pgtrigger_audited_faab7 AFTER INSERT OR DELETE OR UPDATE ON public.markets_holiday FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_faab7();
COMMENT ON TRIGGER pgtrigger_audited_faab7 ON public.markets_holiday IS '512fbf83c137c1822ad592a036577bbc7b6dddde';
CREATE TRIGGER pgtrigger_audited_fd58f AFTER INSERT OR DELETE OR UPDATE ON public.banking_bankdetails FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_fd58f();
COMMENT ON TRIGGER pgtrigger_audited_fd58f ON public.banking_bankdetails IS 'fcc352301256f8f82004225e967ef1f8a5cba4af';
CREATE TRIGGER pgtrigger_audited_fd988 AFTER INSERT OR DELETE OR UPDATE ON public.congestion_fuelprice FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_fd988();
COMMENT ON TRIGGER pgtrigger_audited_fd988 ON public.congestion_fuelprice IS '9e02b6918efb2ac6650c71ab2da213e70562bc1e';
CREATE TRIGGER pgtrigger_audited_ff0ce AFTER INSERT OR DELETE OR UPDATE ON public.notices_webhook FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_ff0ce();
COMMENT ON TRIGGER pgtrigger_audited_ff0ce ON public.notices_webhook IS '006bfb03fd1fc811dacb64b431402a56b8e72139';
CREATE TRIGGER pgtrigger_audited_ff6e2 AFTER INSERT OR DELETE OR UPDATE ON public.crr_damoutage FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_ff6e2();
COMMENT ON TRIGGER pgtrigger_audited_ff6e2 ON public.crr_damoutage IS 'b02ab2ea01c4dbe31ceee28a940dcec4647269d1';
CREATE TRIGGER pgtrigger_audited_ff7b6 AFTER INSERT OR DELETE OR UPDATE ON public.collateral_cashyield FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_audited_ff7b6();
COMMENT ON TRIGGER pgtrigger_audited_ff7b6 ON public.collateral_cashyield IS '1dd4ca21c52514ddb31e42ab1a85f29e87041910';
CREATE CONSTRAINT TRIGGER pgtrigger_balances_24e0e AFTER INSERT ON public.ledger_journal DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_balances_24e0e();
COMMENT ON TRIGGER pgtrigger_balances_24e0e ON public.ledger_journal IS '39efae71832bb63293571c0c6808148a4b2f52db';
CREATE TRIGGER pgtrigger_closed_for_good_7b2fa BEFORE UPDATE ON public.disputes_dispute FOR EACH ROW WHEN (((old.status)::text = 'closed'::text)) EXECUTE FUNCTION public.pgtrigger_closed_for_good_7b2fa();
COMMENT ON TRIGGER pgtrigger_closed_for_good_7b2fa ON public.disputes_dispute IS 'dd438b63fad278de025a89e7120c3642becf6bdd';
CREATE TRIGGER pgtrigger_frozen_04763 BEFORE UPDATE ON public.defaults_breach FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR (old.cure_by IS DISTINCT FROM new.cure_by) OR (old.until_ended IS DISTINCT FROM new.until_ended))) EXECUTE FUNCTION public.pgtrigger_frozen_04763();
COMMENT ON TRIGGER pgtrigger_frozen_04763 ON public.defaults_breach IS 'e1c8c5722697f6b2a159433fdba11b59708c8273';
CREATE TRIGGER pgtrigger_frozen_068a7 BEFORE UPDATE ON public.liquidation_outsideresult FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.declaration_id IS DISTINCT FROM new.declaration_id) OR (old.auction_id IS DISTINCT FROM new.auction_id))) EXECUTE FUNCTION public.pgtrigger_frozen_068a7();
COMMENT ON TRIGGER pgtrigger_frozen_068a7 ON public.liquidation_outsideresult IS 'f4580d7504b0cd420be718d41463a8e881517f01';
CREATE TRIGGER pgtrigger_frozen_10461 BEFORE UPDATE ON public.defaults_levy FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.uplift_set_id IS DISTINCT FROM new.uplift_set_id) OR (old.case_id IS DISTINCT FROM new.case_id) OR (old.origin_id IS DISTINCT FROM new.origin_id) OR ((old.method)::text IS DISTINCT FROM (new.method)::text) OR (old.first_month IS DISTINCT FROM new.first_month) OR (old.last_month IS DISTINCT FROM new.last_month) OR (old.amount IS DISTINCT FROM new.amount))) EXECUTE FUNCTION public.pgtrigger_frozen_10461();
COMMENT ON TRIGGER pgtrigger_frozen_10461 ON public.defaults_levy IS '77def84828a1f1a4d0cfa6bd13f1356477c7817e';
CREATE TRIGGER pgtrigger_frozen_14e26 BEFORE UPDATE ON public.crr_priceday FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.points IS DISTINCT FROM new.points) OR (old."values" IS DISTINCT FROM new."values") OR (old.places IS DISTINCT FROM new.places) OR (old.width IS DISTINCT FROM new.width) OR (old.checksum IS DISTINCT FROM new.checksum) OR (old.count IS DISTINCT FROM new.count) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.day IS DISTINCT FROM new.day) OR (old.version IS DISTINCT FROM new.version) OR (old.corrected IS DISTINCT FROM new.corrected) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text) OR (old.recorded IS DISTINCT FROM new.recorded))) EXECUTE FUNCTION public.pgtrigger_frozen_14e26();
COMMENT ON TRIGGER pgtrigger_frozen_14e26 ON public.crr_priceday IS '869334aa17b215e38c51372f3d4e0580494747ec';
CREATE TRIGGER pgtrigger_frozen_1720a BEFORE UPDATE ON public.banking_bankmatch FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.entry_id IS DISTINCT FROM new.entry_id) OR (old.date IS DISTINCT FROM new.date) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.amount IS DISTINCT FROM new.amount) OR (old.reason IS DISTINCT FROM new.reason) OR (old.from_suspense IS DISTINCT FROM new.from_suspense) OR (old.payment_id IS DISTINCT FROM new.payment_id) OR (old.movement_id IS DISTINCT FROM new.movement_id) OR (old.wire_id IS DISTINCT FROM new.wire_id) OR (old.journal_id IS DISTINCT FROM new.journal_id) OR (old.other_entry_id IS DISTINCT FROM new.other_entry_id))) EXECUTE FUNCTION public.pgtrigger_frozen_1720a();
COMMENT ON TRIGGER pgtrigger_frozen_1720a ON public.banking_bankmatch IS 'e44a6ebbd674d2c1bc4c7ea37240d95e255c475d';
CREATE TRIGGER pgtrigger_frozen_17af2 BEFORE UPDATE ON public.auctions_gridtable FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.auction_id IS DISTINCT FROM new.auction_id) OR ((old.part)::text IS DISTINCT FROM (new.part)::text) OR (old.effective IS DISTINCT FROM new.effective) OR (old.count IS DISTINCT FROM new.count) OR (old.content IS DISTINCT FROM new.content))) EXECUTE FUNCTION public.pgtrigger_frozen_17af2();
COMMENT ON TRIGGER pgtrigger_frozen_17af2 ON public.auctions_gridtable IS 'd4bcd0a2dfb5f79285d4109c4521203177f8aa3a';
CREATE TRIGGER pgtrigger_frozen_19411 BEFORE UPDATE ON public.disputes_operatorstatement FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR ((old.run)::text IS DISTINCT FROM (new.run)::text) OR (old.version IS DISTINCT FROM new.version) OR (old.channel IS DISTINCT FROM new.channel) OR ((old.number)::text IS DISTINCT FROM (new.number)::text) OR (old.issued IS DISTINCT FROM new.issued) OR (old.amount IS DISTINCT FROM new.amount) OR (old.lines IS DISTINCT FROM new.lines) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text))) EXECUTE FUNCTION public.pgtrigger_frozen_19411();
COMMENT ON TRIGGER pgtrigger_frozen_19411 ON public.disputes_operatorstatement IS '125d59cf54d78d8254158c8c527a39f2187271b8';
CREATE TRIGGER pgtrigger_frozen_1a4ba BEFORE UPDATE ON public.congestion_shortfallcharge FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.held_for IS DISTINCT FROM new.held_for) OR (old.version IS DISTINCT FROM new.version) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR (old.difference IS DISTINCT FROM new.difference) OR (old.explanation IS DISTINCT FROM new.explanation))) EXECUTE FUNCTION public.pgtrigger_frozen_1a4ba();
COMMENT ON TRIGGER pgtrigger_frozen_1a4ba ON public.congestion_shortfallcharge IS '03d8d74ca07272b8790c36b52d1aa4121cda659c';
CREATE TRIGGER pgtrigger_frozen_1a5d7 BEFORE UPDATE ON public.defaults_case FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.date IS DISTINCT FROM new.date) OR (old.billing_month IS DISTINCT FROM new.billing_month))) EXECUTE FUNCTION public.pgtrigger_frozen_1a5d7();
COMMENT ON TRIGGER pgtrigger_frozen_1a5d7 ON public.defaults_case IS '880933748e7346fbf3992da78cf1193082456ba6';
CREATE TRIGGER pgtrigger_frozen_1fea3 BEFORE UPDATE ON public.screening_submission FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR (old.hour_ending IS DISTINCT FROM new.hour_ending) OR (old.repeated_hour IS DISTINCT FROM new.repeated_hour) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR ((old.point)::text IS DISTINCT FROM (new.point)::text) OR ((old.sink)::text IS DISTINCT FROM (new.sink)::text) OR ((old.service)::text IS DISTINCT FROM (new.service)::text) OR ((old.resource)::text IS DISTINCT FROM (new.resource)::text) OR ((old.configuration)::text IS DISTINCT FROM (new.configuration)::text) OR (old.mw IS DISTINCT FROM new.mw) OR (old.curve IS DISTINCT FROM new.curve) OR (old.exposure IS DISTINCT FROM new.exposure) OR (old."limit" IS DISTINCT FROM new."limit") OR (old."left" IS DISTINCT FROM new."left") OR (old.stand_in IS DISTINCT FROM new.stand_in) OR (old.alone IS DISTINCT FROM new.alone) OR (old.pool IS DISTINCT FROM new.pool) OR (old.explanation IS DISTINCT FROM new.explanation) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text) OR (old.received IS DISTINCT FROM new.received))) EXECUTE FUNCTION public.pgtrigger_frozen_1fea3();
COMMENT ON TRIGGER pgtrigger_frozen_1fea3 ON public.screening_submission IS '3cfc9c459596ad9d4e3c8a5cb73408b08e715008';
CREATE TRIGGER pgtrigger_frozen_22211 BEFORE UPDATE ON public.notices_event FOR EACH ROW WHEN (((old.market_id IS DISTINCT FROM new.market_id) OR ((old.type)::text IS DISTINCT FROM (new.type)::text) OR (old."timestamp" IS DISTINCT FROM new."timestamp") OR (old.date IS DISTINCT FROM new.date) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.public IS DISTINCT FROM new.public) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR ((old.key)::text IS DISTINCT FROM (new.key)::text) OR ((old.subject)::text IS DISTINCT FROM (new.subject)::text) OR (old.body IS DISTINCT FROM new.body) OR (old.data IS DISTINCT FROM new.data) OR ((old.record_type)::text IS DISTINCT FROM (new.record_type)::text) OR (old.record_id IS DISTINCT FROM new.record_id))) EXECUTE FUNCTION public.pgtrigger_frozen_22211();
COMMENT ON TRIGGER pgtrigger_frozen_22211 ON public.notices_event IS '05780b42d3ff01a37042c189186866727d002e80';
CREATE TRIGGER pgtrigger_frozen_22427 BEFORE UPDATE ON public.notices_notice FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.date IS DISTINCT FROM new.date) OR ((old.subject)::text IS DISTINCT FROM (new.subject)::text) OR (old.body IS DISTINCT FROM new.body))) EXECUTE FUNCTION public.pgtrigger_frozen_22427();
COMMENT ON TRIGGER pgtrigger_frozen_22427 ON public.notices_notice IS '1604b586d12d2974f12ea6a38878e10c3a4ec5d0';
CREATE TRIGGER pgtrigger_frozen_2625a BEFORE UPDATE ON public.energy_importedline FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR ((old.run)::text IS DISTINCT FROM (new.run)::text) OR (old.version IS DISTINCT FROM new.version) OR ((old.charge_type)::text IS DISTINCT FROM (new.charge_type)::text) OR (old.amount IS DISTINCT FROM new.amount) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text) OR (old.statement_id IS DISTINCT FROM new.statement_id))) EXECUTE FUNCTION public.pgtrigger_frozen_2625a();
COMMENT ON TRIGGER pgtrigger_frozen_2625a ON public.energy_importedline IS '9c297f77ec0a9d4b60ed76dff2a992b6749ac2d5';
CREATE TRIGGER pgtrigger_frozen_28e9c BEFORE UPDATE ON public.liquidation_parcel FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.liquidation_id IS DISTINCT FROM new.liquidation_id) OR (old.month IS DISTINCT FROM new.month) OR ((old.tou)::text IS DISTINCT FROM (new.tou)::text) OR ((old.hedge_type)::text IS DISTINCT FROM (new.hedge_type)::text) OR ((old.disposition)::text IS DISTINCT FROM (new.disposition)::text) OR (old.auction_id IS DISTINCT FROM new.auction_id) OR (old.one_time_id IS DISTINCT FROM new.one_time_id) OR (old.own_sale_id IS DISTINCT FROM new.own_sale_id) OR (old.mw IS DISTINCT FROM new.mw) OR (old.offer_price IS DISTINCT FROM new.offer_price) OR (old.price IS DISTINCT FROM new.price) OR (old.reason IS DISTINCT FROM new.reason) OR (old.count IS DISTINCT FROM new.count) OR (old.pieces IS DISTINCT FROM new.pieces) OR (old.date IS DISTINCT FROM new.date))) EXECUTE FUNCTION public.pgtrigger_frozen_28e9c();
CREATE TRIGGER pgtrigger_frozen_2fbd0 BEFORE UPDATE ON public.collateral_instrument FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.date IS DISTINCT FROM new.date) OR (old.posting_id IS DISTINCT FROM new.posting_id))) EXECUTE FUNCTION public.pgtrigger_frozen_2fbd0();
COMMENT ON TRIGGER pgtrigger_frozen_2fbd0 ON public.collateral_instrument IS '93d57872b63a21503bd1f0dec3750aeb76512421';
CREATE TRIGGER pgtrigger_frozen_30371 BEFORE UPDATE ON public.crr_settlement FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.held_for IS DISTINCT FROM new.held_for) OR (old.version IS DISTINCT FROM new.version) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR (old.difference IS DISTINCT FROM new.difference) OR (old.crrs IS DISTINCT FROM new.crrs) OR (old.unpriced_crrs IS DISTINCT FROM new.unpriced_crrs) OR (old.explanation IS DISTINCT FROM new.explanation) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.by_type IS DISTINCT FROM new.by_type) OR (old.hours IS DISTINCT FROM new.hours))) EXECUTE FUNCTION public.pgtrigger_frozen_30371();
COMMENT ON TRIGGER pgtrigger_frozen_30371 ON public.crr_settlement IS '7ed6471da468ddc92f58eb7e4f8fd99f4cc70efa';
CREATE TRIGGER pgtrigger_frozen_38652 BEFORE UPDATE ON public.auctions_bid FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.auction_id IS DISTINCT FROM new.auction_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR ((old.side)::text IS DISTINCT FROM (new.side)::text) OR ((old.hedge_type)::text IS DISTINCT FROM (new.hedge_type)::text) OR (old.source_id IS DISTINCT FROM new.source_id) OR (old.sink_id IS DISTINCT FROM new.sink_id) OR (old.flowgate_id IS DISTINCT FROM new.flowgate_id) OR ((old.tou)::text IS DISTINCT FROM (new.tou)::text) OR (old.start IS DISTINCT FROM new.start) OR (old."end" IS DISTINCT FROM new."end") OR (old.mw IS DISTINCT FROM new.mw) OR (old.price IS DISTINCT FROM new.price) OR ((old.crr)::text IS DISTINCT FROM (new.crr)::text))) EXECUTE FUNCTION public.pgtrigger_frozen_38652();
COMMENT ON TRIGGER pgtrigger_frozen_38652 ON public.auctions_bid IS 'aa1442e8919e52d5a7e34e8e6810b3ae8f4f1be8';
CREATE TRIGGER pgtrigger_frozen_3dfec BEFORE UPDATE ON public.defaults_debt FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.date IS DISTINCT FROM new.date) OR (old.invoice_id IS DISTINCT FROM new.invoice_id) OR (old.breach_id IS DISTINCT FROM new.breach_id))) EXECUTE FUNCTION public.pgtrigger_frozen_3dfec();
COMMENT ON TRIGGER pgtrigger_frozen_3dfec ON public.defaults_debt IS '6f3fe6b1520d551842abee5cfec0852d045b58e3';
CREATE TRIGGER pgtrigger_frozen_3e77f BEFORE UPDATE ON public.liquidation_onetimebid FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.declaration_id IS DISTINCT FROM new.declaration_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount))) EXECUTE FUNCTION public.pgtrigger_frozen_3e77f();
COMMENT ON TRIGGER pgtrigger_frozen_3e77f ON public.liquidation_onetimebid IS 'b612c8e42faad56a57236950a4a6bfad8725a46b';
CREATE TRIGGER pgtrigger_frozen_41aad BEFORE UPDATE ON public.defaults_charge FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.levy_id IS DISTINCT FROM new.levy_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.item_id IS DISTINCT FROM new.item_id) OR (old.amount IS DISTINCT FROM new.amount) OR (old.equal_part IS DISTINCT FROM new.equal_part))) EXECUTE FUNCTION public.pgtrigger_frozen_41aad();
COMMENT ON TRIGGER pgtrigger_frozen_41aad ON public.defaults_charge IS '43f5004005044182bd98a4a1d5b39335e00d3979';
CREATE TRIGGER pgtrigger_frozen_43ce8 BEFORE UPDATE ON public.markets_market FOR EACH ROW WHEN ((((old.code)::text IS DISTINCT FROM (new.code)::text) OR ((old.rulebook)::text IS DISTINCT FROM (new.rulebook)::text) OR (old.start IS DISTINCT FROM new.start))) EXECUTE FUNCTION public.pgtrigger_frozen_43ce8();
COMMENT ON TRIGGER pgtrigger_frozen_43ce8 ON public.markets_market IS '31fc4563ffdd9db1c7ee031c04827d2819ef4447';
CREATE TRIGGER pgtrigger_frozen_443c3 BEFORE UPDATE ON public.credit_estimate FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR (old.description IS DISTINCT FROM new.description))) EXECUTE FUNCTION public.pgtrigger_frozen_443c3();
COMMENT ON TRIGGER pgtrigger_frozen_443c3 ON public.credit_estimate IS '02d9bf7339fd7eea85f941a321919c0e698fc052';
CREATE TRIGGER pgtrigger_frozen_4779f BEFORE UPDATE ON public.disputes_readingerror FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR (old.reading IS DISTINCT FROM new.reading) OR (old.reason IS DISTINCT FROM new.reason) OR (old.found IS DISTINCT FROM new.found))) EXECUTE FUNCTION public.pgtrigger_frozen_4779f();
COMMENT ON TRIGGER pgtrigger_frozen_4779f ON public.disputes_readingerror IS '0249745d9006ccd3b9f534d381a099420d5f9276';
CREATE TRIGGER pgtrigger_frozen_489cf BEFORE UPDATE ON public.congestion_constraintday FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.points IS DISTINCT FROM new.points) OR (old."values" IS DISTINCT FROM new."values") OR (old.places IS DISTINCT FROM new.places) OR (old.width IS DISTINCT FROM new.width) OR (old.checksum IS DISTINCT FROM new.checksum) OR (old.count IS DISTINCT FROM new.count) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.day IS DISTINCT FROM new.day) OR (old.version IS DISTINCT FROM new.version) OR (old.keys IS DISTINCT FROM new.keys) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text) OR (old.recorded IS DISTINCT FROM new.recorded))) EXECUTE FUNCTION public.pgtrigger_frozen_489cf();
COMMENT ON TRIGGER pgtrigger_frozen_489cf ON public.congestion_constraintday IS '32bd62929df4f5eeeaeea085f82b8504fc294fac';
CREATE TRIGGER pgtrigger_frozen_4a88f BEFORE UPDATE ON public.liquidation_liquidation FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.case_id IS DISTINCT FROM new.case_id))) EXECUTE FUNCTION public.pgtrigger_frozen_4a88f();
COMMENT ON TRIGGER pgtrigger_frozen_4a88f ON public.liquidation_liquidation IS '1577666049add3f474e744cdb60d1bcaf16ded83';
CREATE TRIGGER pgtrigger_frozen_4c08a BEFORE UPDATE ON public.disputes_remedy FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.dispute_id IS DISTINCT FROM new.dispute_id) OR (old.day_id IS DISTINCT FROM new.day_id) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR (old.from_adr IS DISTINCT FROM new.from_adr) OR ((old.lands_on)::text IS DISTINCT FROM (new.lands_on)::text) OR (old.known_through IS DISTINCT FROM new.known_through) OR (old.readings IS DISTINCT FROM new.readings))) EXECUTE FUNCTION public.pgtrigger_frozen_4c08a();
COMMENT ON TRIGGER pgtrigger_frozen_4c08a ON public.disputes_remedy IS 'c624541bd079c6a5da45ebe8e32973e4ff6688be';
CREATE TRIGGER pgtrigger_frozen_52a85 BEFORE UPDATE ON public.billing_correction FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.date IS DISTINCT FROM new.date) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR ((old.target)::text IS DISTINCT FROM (new.target)::text) OR (old.reason IS DISTINCT FROM new.reason) OR (old.amount IS DISTINCT FROM new.amount) OR (old.requested_by_id IS DISTINCT FROM new.requested_by_id) OR (old.approved_by_id IS DISTINCT FROM new.approved_by_id))) EXECUTE FUNCTION public.pgtrigger_frozen_52a85();
COMMENT ON TRIGGER pgtrigger_frozen_52a85 ON public.billing_correction IS 'cda606219ac8a67df6aef936ca4d95fca59c5196';
CREATE TRIGGER pgtrigger_frozen_645c0 BEFORE UPDATE ON public.moving_openingbalance FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.account)::text IS DISTINCT FROM (new.account)::text) OR (old.amount IS DISTINCT FROM new.amount) OR (old.booked IS DISTINCT FROM new.booked) OR (old.payment_id IS DISTINCT FROM new.payment_id))) EXECUTE FUNCTION public.pgtrigger_frozen_645c0();
COMMENT ON TRIGGER pgtrigger_frozen_645c0 ON public.moving_openingbalance IS '195bc67217583619e9a1cd9bc0701fa4759701a8';
CREATE TRIGGER pgtrigger_frozen_6854e BEFORE UPDATE ON public.disputes_statementerror FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.statement_id IS DISTINCT FROM new.statement_id) OR ((old.charge_type)::text IS DISTINCT FROM (new.charge_type)::text) OR (old.amount IS DISTINCT FROM new.amount) OR (old.reason IS DISTINCT FROM new.reason) OR (old.unbalanced IS DISTINCT FROM new.unbalanced) OR (old.found IS DISTINCT FROM new.found))) EXECUTE FUNCTION public.pgtrigger_frozen_6854e();
COMMENT ON TRIGGER pgtrigger_frozen_6854e ON public.disputes_statementerror IS '88762fb37ba877b82a073138ba6f2da98b8bf41a';
CREATE TRIGGER pgtrigger_frozen_6de1a BEFORE UPDATE ON public.energy_determinantbatch FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.day IS DISTINCT FROM new.day) OR ((old.run)::text IS DISTINCT FROM (new.run)::text) OR (old.version IS DISTINCT FROM new.version) OR (old.rank IS DISTINCT FROM new.rank) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text) OR (old.sheets IS DISTINCT FROM new.sheets) OR (old.count IS DISTINCT FROM new.count) OR (old.recorded IS DISTINCT FROM new.recorded))) EXECUTE FUNCTION public.pgtrigger_frozen_6de1a();
COMMENT ON TRIGGER pgtrigger_frozen_6de1a ON public.energy_determinantbatch IS '614005a744a61ea6772e2d4962af49a02aeee3ec';
CREATE TRIGGER pgtrigger_frozen_6f9ac BEFORE UPDATE ON public.billing_statement FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR ((old.run)::text IS DISTINCT FROM (new.run)::text) OR (old.version IS DISTINCT FROM new.version) OR (old.amount IS DISTINCT FROM new.amount) OR (old.issued IS DISTINCT FROM new.issued) OR (old.reason IS DISTINCT FROM new.reason) OR (old.requested_by_id IS DISTINCT FROM new.requested_by_id) OR (old.approved_by_id IS DISTINCT FROM new.approved_by_id) OR (old.sequence IS DISTINCT FROM new.sequence))) EXECUTE FUNCTION public.pgtrigger_frozen_6f9ac();
COMMENT ON TRIGGER pgtrigger_frozen_6f9ac ON public.billing_statement IS '1ac0483b987e74ec9cee09c650f1315fb49ac5f6';
CREATE TRIGGER pgtrigger_frozen_74a43 BEFORE UPDATE ON public.auctions_posting FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.auction_id IS DISTINCT FROM new.auction_id) OR (old.batch_id IS DISTINCT FROM new.batch_id))) EXECUTE FUNCTION public.pgtrigger_frozen_74a43();
COMMENT ON TRIGGER pgtrigger_frozen_74a43 ON public.auctions_posting IS '011c36b43f50f83202546ee9bd831cb8d507548d';
CREATE TRIGGER pgtrigger_frozen_75967 BEFORE UPDATE ON public.defaults_funddeposit FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR (old.participant_id IS DISTINCT FROM new.participant_id))) EXECUTE FUNCTION public.pgtrigger_frozen_75967();
COMMENT ON TRIGGER pgtrigger_frozen_75967 ON public.defaults_funddeposit IS '4231a0cc5055b46f0c4f8b0ef3f380fdd8326814';
CREATE TRIGGER pgtrigger_frozen_7f3c8 BEFORE UPDATE ON public.collateral_amendment FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.instrument_id IS DISTINCT FROM new.instrument_id) OR (old.date IS DISTINCT FROM new.date) OR (old.change IS DISTINCT FROM new.change) OR (old.expires IS DISTINCT FROM new.expires) OR (old.issuer_id IS DISTINCT FROM new.issuer_id) OR (old.movement_id IS DISTINCT FROM new.movement_id))) EXECUTE FUNCTION public.pgtrigger_frozen_7f3c8();
COMMENT ON TRIGGER pgtrigger_frozen_7f3c8 ON public.collateral_amendment IS '5c54511e888422f50c362fbcc44a5488a99d4faa';
CREATE TRIGGER pgtrigger_frozen_83bb0 BEFORE UPDATE ON public.banking_bankstatement FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.account)::text IS DISTINCT FROM (new.account)::text) OR (old.date IS DISTINCT FROM new.date) OR ((old.format)::text IS DISTINCT FROM (new.format)::text) OR (old.intraday IS DISTINCT FROM new.intraday) OR (old.opening IS DISTINCT FROM new.opening) OR (old.closing IS DISTINCT FROM new.closing) OR (old.file IS DISTINCT FROM new.file) OR ((old.digest)::text IS DISTINCT FROM (new.digest)::text))) EXECUTE FUNCTION public.pgtrigger_frozen_83bb0();
COMMENT ON TRIGGER pgtrigger_frozen_83bb0 ON public.banking_bankstatement IS '56740a5c7f351c2807690117a1dea378da24b0cf';
CREATE TRIGGER pgtrigger_frozen_86707 BEFORE UPDATE ON public.access_custody FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.user_id IS DISTINCT FROM new.user_id) OR (old.custodian_id IS DISTINCT FROM new.custodian_id) OR (old.since IS DISTINCT FROM new.since))) EXECUTE FUNCTION public.pgtrigger_frozen_86707();
COMMENT ON TRIGGER pgtrigger_frozen_86707 ON public.access_custody IS '27b59afdb70546082b98457cc7cf421a2acf932a';
CREATE TRIGGER pgtrigger_frozen_95eed BEFORE UPDATE ON public.billing_cycle FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.issued IS DISTINCT FROM new.issued) OR (old.due IS DISTINCT FROM new.due) OR (old.pay_on IS DISTINCT FROM new.pay_on))) EXECUTE FUNCTION public.pgtrigger_frozen_95eed();
COMMENT ON TRIGGER pgtrigger_frozen_95eed ON public.billing_cycle IS 'b74e9ed8909cb03e4c48a5fe51d4200d6f493551';
CREATE TRIGGER pgtrigger_frozen_9614d BEFORE UPDATE ON public.access_proposal FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.title)::text IS DISTINCT FROM (new.title)::text) OR (old.acts IS DISTINCT FROM new.acts) OR (old.act_keys IS DISTINCT FROM new.act_keys) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.request IS DISTINCT FROM new.request) OR (old.proposed_by_id IS DISTINCT FROM new.proposed_by_id) OR (old.proposed IS DISTINCT FROM new.proposed))) EXECUTE FUNCTION public.pgtrigger_frozen_9614d();
COMMENT ON TRIGGER pgtrigger_frozen_9614d ON public.access_proposal IS 'fbf11be931505db490b82cef45ff9bcf7855c039';
CREATE TRIGGER pgtrigger_frozen_98a96 BEFORE UPDATE ON public.collateral_issuer FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.code)::text IS DISTINCT FROM (new.code)::text))) EXECUTE FUNCTION public.pgtrigger_frozen_98a96();
COMMENT ON TRIGGER pgtrigger_frozen_98a96 ON public.collateral_issuer IS 'dcec373c388b165551c28f3322e21ac463e60044';
CREATE TRIGGER pgtrigger_frozen_992e9 BEFORE UPDATE ON public.collateral_cashyield FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.effective IS DISTINCT FROM new.effective))) EXECUTE FUNCTION public.pgtrigger_frozen_992e9();
COMMENT ON TRIGGER pgtrigger_frozen_992e9 ON public.collateral_cashyield IS '89212c8a49a309a9094811d0a495da6309be2501';
CREATE TRIGGER pgtrigger_frozen_9c504 BEFORE UPDATE ON public.defaults_claim FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.debt_id IS DISTINCT FROM new.debt_id) OR (old.shortfall_id IS DISTINCT FROM new.shortfall_id) OR (old.origin_id IS DISTINCT FROM new.origin_id) OR (old.levy_id IS DISTINCT FROM new.levy_id))) EXECUTE FUNCTION public.pgtrigger_frozen_9c504();
COMMENT ON TRIGGER pgtrigger_frozen_9c504 ON public.defaults_claim IS '92b8c669cc35eec2fae63bf04a3b6ceef2ba30c3';
CREATE TRIGGER pgtrigger_frozen_ab3da BEFORE UPDATE ON public.liquidation_onetimeauction FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.liquidation_id IS DISTINCT FROM new.liquidation_id) OR ((old.name)::text IS DISTINCT FROM (new.name)::text) OR (old.bids_open IS DISTINCT FROM new.bids_open) OR (old.bids_close IS DISTINCT FROM new.bids_close) OR (old.handover IS DISTINCT FROM new.handover))) EXECUTE FUNCTION public.pgtrigger_frozen_ab3da();
COMMENT ON TRIGGER pgtrigger_frozen_ab3da ON public.liquidation_onetimeauction IS 'e1421ec966241b7eddcfe02a26e5c19f6d267d87';
CREATE TRIGGER pgtrigger_frozen_acc4d BEFORE UPDATE ON public.banking_wire FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.run_id IS DISTINCT FROM new.run_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.date IS DISTINCT FROM new.date) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.participant_id IS DISTINCT FROM new.participant_id))) EXECUTE FUNCTION public.pgtrigger_frozen_acc4d();
COMMENT ON TRIGGER pgtrigger_frozen_acc4d ON public.banking_wire IS 'c99093116f894680af7b25f6b9d659ef3d2a4413';
CREATE TRIGGER pgtrigger_frozen_ad2ab BEFORE UPDATE ON public.markets_participant FOR EACH ROW WHEN (((old.market_id IS DISTINCT FROM new.market_id) OR ((old.code)::text IS DISTINCT FROM (new.code)::text))) EXECUTE FUNCTION public.pgtrigger_frozen_ad2ab();
COMMENT ON TRIGGER pgtrigger_frozen_ad2ab ON public.markets_participant IS '341bae408be855115051ad161126f45a04fb2c20';
CREATE TRIGGER pgtrigger_frozen_adf2a BEFORE UPDATE ON public.credit_creditwarning FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.result_id IS DISTINCT FROM new.result_id) OR (old.date IS DISTINCT FROM new.date))) EXECUTE FUNCTION public.pgtrigger_frozen_adf2a();
COMMENT ON TRIGGER pgtrigger_frozen_adf2a ON public.credit_creditwarning IS '850310c1f04bf6a3ad2f03bbfd2e674fd713e15e';
CREATE TRIGGER pgtrigger_frozen_b380c BEFORE UPDATE ON public.billing_collateralmovement FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR ((old.issuer)::text IS DISTINCT FROM (new.issuer)::text) OR (old.expires IS DISTINCT FROM new.expires) OR ((old.instrument)::text IS DISTINCT FROM (new.instrument)::text) OR (old.inbox_entry_id IS DISTINCT FROM new.inbox_entry_id))) EXECUTE FUNCTION public.pgtrigger_frozen_b380c();
COMMENT ON TRIGGER pgtrigger_frozen_b380c ON public.billing_collateralmovement IS '120e2c9725b7a1d4a278380a37e17c33381df890';
CREATE TRIGGER pgtrigger_frozen_b5cbb BEFORE UPDATE ON public.crr_damoutage FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.day IS DISTINCT FROM new.day) OR (old.reason IS DISTINCT FROM new.reason))) EXECUTE FUNCTION public.pgtrigger_frozen_b5cbb();
COMMENT ON TRIGGER pgtrigger_frozen_b5cbb ON public.crr_damoutage IS 'f588244e10028a71800e0196b6da68f88c587fdc';
CREATE TRIGGER pgtrigger_frozen_b6a20 BEFORE UPDATE ON public.congestion_distribution FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.month IS DISTINCT FROM new.month) OR ((old.run)::text IS DISTINCT FROM (new.run)::text) OR (old.version IS DISTINCT FROM new.version) OR (old.date IS DISTINCT FROM new.date) OR (old.income IS DISTINCT FROM new.income) OR (old.shortfall IS DISTINCT FROM new.shortfall) OR (old.refund IS DISTINCT FROM new.refund) OR (old.to_load IS DISTINCT FROM new.to_load) OR (old.kept IS DISTINCT FROM new.kept) OR (old.fund_opening IS DISTINCT FROM new.fund_opening) OR (old.fund_closing IS DISTINCT FROM new.fund_closing) OR (old.note IS DISTINCT FROM new.note) OR (old.explanation IS DISTINCT FROM new.explanation) OR (old.load IS DISTINCT FROM new.load))) EXECUTE FUNCTION public.pgtrigger_frozen_b6a20();
COMMENT ON TRIGGER pgtrigger_frozen_b6a20 ON public.congestion_distribution IS 'b868878cceccfcf762d026c547382b0a8e9219be';
CREATE TRIGGER pgtrigger_frozen_b8f8d BEFORE UPDATE ON public.auctions_clearingrun FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.auction_id IS DISTINCT FROM new.auction_id) OR (old.date IS DISTINCT FROM new.date) OR (old.bids IS DISTINCT FROM new.bids) OR (old.after IS DISTINCT FROM new.after) OR (old.inputs IS DISTINCT FROM new.inputs))) EXECUTE FUNCTION public.pgtrigger_frozen_b8f8d();
COMMENT ON TRIGGER pgtrigger_frozen_b8f8d ON public.auctions_clearingrun IS 'c1e10d5f4fe6dc33ebe752d371f299752588230b';
CREATE TRIGGER pgtrigger_frozen_bc694 BEFORE UPDATE ON public.billing_item FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.source)::text IS DISTINCT FROM (new.source)::text) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR ((old.run)::text IS DISTINCT FROM (new.run)::text) OR (old.operating_day IS DISTINCT FROM new.operating_day) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR (old.description IS DISTINCT FROM new.description) OR ((old.account)::text IS DISTINCT FROM (new.account)::text) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.explanation IS DISTINCT FROM new.explanation) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.bill_on IS DISTINCT FROM new.bill_on) OR (old.corrects_id IS DISTINCT FROM new.corrects_id))) EXECUTE FUNCTION public.pgtrigger_frozen_bc694();
COMMENT ON TRIGGER pgtrigger_frozen_bc694 ON public.billing_item IS '0854e5c9c5c41b112778386e3cb42b79a9b869d6';
CREATE TRIGGER pgtrigger_frozen_bd75b BEFORE UPDATE ON public.credit_call FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.result_id IS DISTINCT FROM new.result_id) OR (old.date IS DISTINCT FROM new.date) OR (old.due IS DISTINCT FROM new.due) OR (old.amount IS DISTINCT FROM new.amount) OR (old.target IS DISTINCT FROM new.target) OR (old.explanation IS DISTINCT FROM new.explanation))) EXECUTE FUNCTION public.pgtrigger_frozen_bd75b();
COMMENT ON TRIGGER pgtrigger_frozen_bd75b ON public.credit_call IS '39c57a3ee7a146965b324bb60803ff2cda6f1bf9';
CREATE TRIGGER pgtrigger_frozen_bf4f1 BEFORE UPDATE ON public.jobs_inboxentry FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.number IS DISTINCT FROM new.number) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.summary IS DISTINCT FROM new.summary) OR (old.request IS DISTINCT FROM new.request) OR (old.requested_by_id IS DISTINCT FROM new.requested_by_id) OR (old.actor IS DISTINCT FROM new.actor) OR (old.accepted IS DISTINCT FROM new.accepted))) EXECUTE FUNCTION public.pgtrigger_frozen_bf4f1();
COMMENT ON TRIGGER pgtrigger_frozen_bf4f1 ON public.jobs_inboxentry IS 'cc648956e9217cb99b0236c4c6e016079f54b689';
CREATE TRIGGER pgtrigger_frozen_c1206 BEFORE UPDATE ON public.collateral_rating FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.issuer_id IS DISTINCT FROM new.issuer_id) OR ((old.agency)::text IS DISTINCT FROM (new.agency)::text) OR (old.effective IS DISTINCT FROM new.effective))) EXECUTE FUNCTION public.pgtrigger_frozen_c1206();
COMMENT ON TRIGGER pgtrigger_frozen_c1206 ON public.collateral_rating IS '18ef879a71f3da72b906cd4f6c9c9000eb86491f';
CREATE TRIGGER pgtrigger_frozen_c3a7d BEFORE UPDATE ON public.interest_interestcharge FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.reason)::text IS DISTINCT FROM (new.reason)::text) OR (old.invoice_id IS DISTINCT FROM new.invoice_id) OR (old.principal IS DISTINCT FROM new.principal) OR (old.after IS DISTINCT FROM new.after) OR (old.through IS DISTINCT FROM new.through))) EXECUTE FUNCTION public.pgtrigger_frozen_c3a7d();
COMMENT ON TRIGGER pgtrigger_frozen_c3a7d ON public.interest_interestcharge IS '619cff19e7bfe61a2e7981cbb4305b7084357612';
CREATE TRIGGER pgtrigger_frozen_c431b BEFORE UPDATE ON public.banking_bankentry FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.statement_id IS DISTINCT FROM new.statement_id) OR (old."row" IS DISTINCT FROM new."row") OR ((old.number)::text IS DISTINCT FROM (new.number)::text) OR ((old.account)::text IS DISTINCT FROM (new.account)::text) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR ((old.sender_reference)::text IS DISTINCT FROM (new.sender_reference)::text) OR (old.text IS DISTINCT FROM new.text) OR ((old.other_account)::text IS DISTINCT FROM (new.other_account)::text) OR ((old.batch)::text IS DISTINCT FROM (new.batch)::text) OR (old.returned IS DISTINCT FROM new.returned) OR (old.mixed IS DISTINCT FROM new.mixed))) EXECUTE FUNCTION public.pgtrigger_frozen_c431b();
COMMENT ON TRIGGER pgtrigger_frozen_c431b ON public.banking_bankentry IS '08541b51c725149ff85d50f51ba4a1a339aead14';
CREATE TRIGGER pgtrigger_frozen_c6e66 BEFORE UPDATE ON public.defaults_plan FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.date IS DISTINCT FROM new.date))) EXECUTE FUNCTION public.pgtrigger_frozen_c6e66();
COMMENT ON TRIGGER pgtrigger_frozen_c6e66 ON public.defaults_plan IS 'b1d2e46b033668e97836b6101942c18f646b690b';
CREATE TRIGGER pgtrigger_frozen_c7a81 BEFORE UPDATE ON public.markets_counterparty FOR EACH ROW WHEN (((old.market_id IS DISTINCT FROM new.market_id) OR ((old.code)::text IS DISTINCT FROM (new.code)::text))) EXECUTE FUNCTION public.pgtrigger_frozen_c7a81();
COMMENT ON TRIGGER pgtrigger_frozen_c7a81 ON public.markets_counterparty IS '765d9ef0dd620c4bd00d18bed8d3ba486e23ad04';
CREATE TRIGGER pgtrigger_frozen_cd359 BEFORE UPDATE ON public.banking_paymentrun FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.date IS DISTINCT FROM new.date) OR (old.confirms IS DISTINCT FROM new.confirms))) EXECUTE FUNCTION public.pgtrigger_frozen_cd359();
COMMENT ON TRIGGER pgtrigger_frozen_cd359 ON public.banking_paymentrun IS '053061c27282582e126f452cdd43275f9faf9984';
CREATE TRIGGER pgtrigger_frozen_db0ab BEFORE UPDATE ON public.disputes_heldprices FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR (old.day IS DISTINCT FROM new.day) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text) OR (old.received IS DISTINCT FROM new.received) OR ((old.digest)::text IS DISTINCT FROM (new.digest)::text) OR (old.prices IS DISTINCT FROM new.prices) OR (old.count IS DISTINCT FROM new.count) OR (old.impacts IS DISTINCT FROM new.impacts) OR (old.for_board IS DISTINCT FROM new.for_board) OR (old.notice_by IS DISTINCT FROM new.notice_by))) EXECUTE FUNCTION public.pgtrigger_frozen_db0ab();
COMMENT ON TRIGGER pgtrigger_frozen_db0ab ON public.disputes_heldprices IS '2018717d45d95971af98a3d808fba2c6ec32d253';
CREATE TRIGGER pgtrigger_frozen_dbd44 BEFORE UPDATE ON public.billing_payment FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount) OR ((old.invoice_number)::text IS DISTINCT FROM (new.invoice_number)::text) OR (old.inbox_entry_id IS DISTINCT FROM new.inbox_entry_id))) EXECUTE FUNCTION public.pgtrigger_frozen_dbd44();
COMMENT ON TRIGGER pgtrigger_frozen_dbd44 ON public.billing_payment IS '2f36148593e00fb5d3d8772c0fbb72e35abc0726';
CREATE TRIGGER pgtrigger_frozen_e45d3 BEFORE UPDATE ON public.disputes_dispute FOR EACH ROW WHEN (((old.market_id IS DISTINCT FROM new.market_id) OR ((old.number)::text IS DISTINCT FROM (new.number)::text) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.filed IS DISTINCT FROM new.filed))) EXECUTE FUNCTION public.pgtrigger_frozen_e45d3();
COMMENT ON TRIGGER pgtrigger_frozen_e45d3 ON public.disputes_dispute IS '2b8af77ab8d0eaf38b5efc1bb87e756ad49548bc';
CREATE TRIGGER pgtrigger_frozen_e513c BEFORE UPDATE ON public.crr_batch FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.kind)::text IS DISTINCT FROM (new.kind)::text) OR ((old.auction)::text IS DISTINCT FROM (new.auction)::text) OR (old.stage IS DISTINCT FROM new.stage) OR ((old.origin)::text IS DISTINCT FROM (new.origin)::text) OR (old.first IS DISTINCT FROM new.first) OR (old.last IS DISTINCT FROM new.last) OR (old.count IS DISTINCT FROM new.count) OR (old.recorded IS DISTINCT FROM new.recorded) OR (old.held_for IS DISTINCT FROM new.held_for))) EXECUTE FUNCTION public.pgtrigger_frozen_e513c();
COMMENT ON TRIGGER pgtrigger_frozen_e513c ON public.crr_batch IS '23a5a85b0e0cb9b713d26138a4f2b88daa9fd389';
CREATE TRIGGER pgtrigger_frozen_eb885 BEFORE UPDATE ON public.defaults_declaration FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.reference)::text IS DISTINCT FROM (new.reference)::text) OR (old.counter_party_id IS DISTINCT FROM new.counter_party_id) OR (old.date IS DISTINCT FROM new.date) OR (old.amount IS DISTINCT FROM new.amount))) EXECUTE FUNCTION public.pgtrigger_frozen_eb885();
COMMENT ON TRIGGER pgtrigger_frozen_eb885 ON public.defaults_declaration IS 'df8615d0e2328c680fc58c9a67f81862202c3b6a';
CREATE TRIGGER pgtrigger_frozen_ed3e1 BEFORE UPDATE ON public.auctions_auction FOR EACH ROW WHEN (((old.market_id IS DISTINCT FROM new.market_id) OR ((old.name)::text IS DISTINCT FROM (new.name)::text))) EXECUTE FUNCTION public.pgtrigger_frozen_ed3e1();
COMMENT ON TRIGGER pgtrigger_frozen_ed3e1 ON public.auctions_auction IS '6309f46f073b147856e416fe38c1c1618e5f2c26';
CREATE TRIGGER pgtrigger_frozen_f3050 BEFORE UPDATE ON public.defaults_shortfall FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR (old.date IS DISTINCT FROM new.date) OR (old.cycle_id IS DISTINCT FROM new.cycle_id) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.carried IS DISTINCT FROM new.carried) OR (old.on_revenue IS DISTINCT FROM new.on_revenue))) EXECUTE FUNCTION public.pgtrigger_frozen_f3050();
COMMENT ON TRIGGER pgtrigger_frozen_f3050 ON public.defaults_shortfall IS '88a7449f5a14e439b04b6c2d519f64687002a3e4';
CREATE TRIGGER pgtrigger_frozen_f3f03 BEFORE UPDATE ON public.liquidation_outsideaward FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.result_id IS DISTINCT FROM new.result_id) OR (old.month IS DISTINCT FROM new.month) OR ((old.tou)::text IS DISTINCT FROM (new.tou)::text) OR ((old.hedge_type)::text IS DISTINCT FROM (new.hedge_type)::text) OR ((old.crr)::text IS DISTINCT FROM (new.crr)::text) OR (old.mw IS DISTINCT FROM new.mw) OR (old.price IS DISTINCT FROM new.price))) EXECUTE FUNCTION public.pgtrigger_frozen_f3f03();
COMMENT ON TRIGGER pgtrigger_frozen_f3f03 ON public.liquidation_outsideaward IS '585f2db2caa9a2230e5cbc2e2a5926c7ffc0a3ae';
CREATE TRIGGER pgtrigger_frozen_f9559 BEFORE UPDATE ON public.defaults_cut FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.shortfall_id IS DISTINCT FROM new.shortfall_id) OR (old.invoice_id IS DISTINCT FROM new.invoice_id))) EXECUTE FUNCTION public.pgtrigger_frozen_f9559();
COMMENT ON TRIGGER pgtrigger_frozen_f9559 ON public.defaults_cut IS 'e15853faa909cb5f6e0d624bc1a20fe8dfda9db8';
CREATE TRIGGER pgtrigger_frozen_fe46c BEFORE UPDATE ON public.billing_invoice FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.market_id IS DISTINCT FROM new.market_id) OR ((old.number)::text IS DISTINCT FROM (new.number)::text) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.cycle_id IS DISTINCT FROM new.cycle_id) OR ((old.stream)::text IS DISTINCT FROM (new.stream)::text) OR (old.issued IS DISTINCT FROM new.issued) OR (old.due IS DISTINCT FROM new.due) OR (old.amount IS DISTINCT FROM new.amount) OR ((old.participant_name)::text IS DISTINCT FROM (new.participant_name)::text) OR ((old.counter_party_code)::text IS DISTINCT FROM (new.counter_party_code)::text) OR ((old.counter_party_name)::text IS DISTINCT FROM (new.counter_party_name)::text) OR (old.moved_in IS DISTINCT FROM new.moved_in))) EXECUTE FUNCTION public.pgtrigger_frozen_fe46c();
COMMENT ON TRIGGER pgtrigger_frozen_fe46c ON public.billing_invoice IS '2ffef223286b30ff2f3bb8d40d0ab17f4feb24fe';
CREATE TRIGGER pgtrigger_frozen_ff787 BEFORE UPDATE ON public.auctions_awardbill FOR EACH ROW WHEN (((old.id IS DISTINCT FROM new.id) OR (old.auction_id IS DISTINCT FROM new.auction_id) OR (old.batch_id IS DISTINCT FROM new.batch_id) OR (old.participant_id IS DISTINCT FROM new.participant_id) OR (old.purchases IS DISTINCT FROM new.purchases) OR (old.amount IS DISTINCT FROM new.amount) OR (old.option_fee IS DISTINCT FROM new.option_fee) OR (old.item_id IS DISTINCT FROM new.item_id))) EXECUTE FUNCTION public.pgtrigger_frozen_ff787();
COMMENT ON TRIGGER pgtrigger_frozen_ff787 ON public.auctions_awardbill IS 'c7fd471f851b182ed5e15884c1c57994454b1da7';
CREATE TRIGGER pgtrigger_journal_not_full_a0295 AFTER INSERT ON public.ledger_entry REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_journal_not_full_a0295();
COMMENT ON TRIGGER pgtrigger_journal_not_full_a0295 ON public.ledger_entry IS '673a93ece0e0e21a1297077ae94b80abded0c3cd';
CREATE TRIGGER pgtrigger_keeps_its_item_a7250 BEFORE UPDATE ON public.billing_statement FOR EACH ROW WHEN (((old.item_id IS DISTINCT FROM new.item_id) AND (old.item_id IS NOT NULL))) EXECUTE FUNCTION public.pgtrigger_keeps_its_item_a7250();
COMMENT ON TRIGGER pgtrigger_keeps_its_item_a7250 ON public.billing_statement IS '59589626515f8c184c2d39a227d34b5d09e7fa6e';
CREATE TRIGGER pgtrigger_kept_5a37f BEFORE DELETE OR UPDATE ON public.ledger_closingbalance FOR EACH ROW WHEN ((pg_trigger_depth() = 0)) EXECUTE FUNCTION public.pgtrigger_kept_5a37f();
COMMENT ON TRIGGER pgtrigger_kept_5a37f ON public.ledger_closingbalance IS 'ae936cf5a9985dba30d6ddf1a62ada0e15bf6e11';
CREATE TRIGGER pgtrigger_no_delete_00c94 BEFORE DELETE ON public.defaults_claim FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_00c94();
COMMENT ON TRIGGER pgtrigger_no_delete_00c94 ON public.defaults_claim IS '4ba6cbfec7af7aadb1ba1c6d09e40f3aa51fd503';
CREATE TRIGGER pgtrigger_no_delete_069d7 BEFORE DELETE ON public.liquidation_onetimeauction FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_069d7();
COMMENT ON TRIGGER pgtrigger_no_delete_069d7 ON public.liquidation_onetimeauction IS '79ed5e3aa8d70e867e9723821cbfbc82a14f25d5';
CREATE TRIGGER pgtrigger_no_delete_154af BEFORE DELETE ON public.collateral_amendment FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_154af();
COMMENT ON TRIGGER pgtrigger_no_delete_154af ON public.collateral_amendment IS 'cc4db8866a459a26f82c22c1d407108f25f94adc';
CREATE TRIGGER pgtrigger_no_delete_1669a BEFORE DELETE ON public.jobs_inboxentry FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_1669a();
COMMENT ON TRIGGER pgtrigger_no_delete_1669a ON public.jobs_inboxentry IS '74989a3d1097b22735d4a85def43241532dabbc3';
CREATE TRIGGER pgtrigger_no_delete_166b2 BEFORE DELETE ON public.billing_statement FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_166b2();
COMMENT ON TRIGGER pgtrigger_no_delete_166b2 ON public.billing_statement IS '0e1a7a0dae346970c4ef7a65831fce7889efd92e';
CREATE TRIGGER pgtrigger_no_delete_16d6d BEFORE DELETE ON public.defaults_charge FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_16d6d();
COMMENT ON TRIGGER pgtrigger_no_delete_16d6d ON public.defaults_charge IS '041ac9496dbf6e267a25e4287917f09a32fcd003';
CREATE TRIGGER pgtrigger_no_delete_23cc7 BEFORE DELETE ON public.defaults_funddeposit FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_23cc7();
COMMENT ON TRIGGER pgtrigger_no_delete_23cc7 ON public.defaults_funddeposit IS '382725d91911420ce96077732e26a972410822d9';
CREATE TRIGGER pgtrigger_no_delete_23fc9 BEFORE DELETE ON public.auctions_awardbill FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_23fc9();
COMMENT ON TRIGGER pgtrigger_no_delete_23fc9 ON public.auctions_awardbill IS '13a27095f4fcb7466a519931356000d8221a74a1';
CREATE TRIGGER pgtrigger_no_delete_26e53 BEFORE DELETE ON public.disputes_dispute FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_26e53();
COMMENT ON TRIGGER pgtrigger_no_delete_26e53 ON public.disputes_dispute IS '7a0431092e55585a6c41c4392217a12afabf9ae5';
CREATE TRIGGER pgtrigger_no_delete_27483 BEFORE DELETE ON public.auctions_clearingrun FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_27483();
COMMENT ON TRIGGER pgtrigger_no_delete_27483 ON public.auctions_clearingrun IS '58e3bcda4db72df2bbe374495e746048b9713bde';
CREATE TRIGGER pgtrigger_no_delete_29068 BEFORE DELETE ON public.billing_invoice FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_29068();
COMMENT ON TRIGGER pgtrigger_no_delete_29068 ON public.billing_invoice IS 'f36daac551f154b3712a554263fb30a172b8a6b8';
CREATE TRIGGER pgtrigger_no_delete_2a5b3 BEFORE DELETE ON public.congestion_distribution FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_2a5b3();
COMMENT ON TRIGGER pgtrigger_no_delete_2a5b3 ON public.congestion_distribution IS 'b69d2483e0dbf4e1bdf375c13a5a9a31c9154488';
CREATE TRIGGER pgtrigger_no_delete_2b3f7 BEFORE DELETE ON public.billing_cycle FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_2b3f7();
COMMENT ON TRIGGER pgtrigger_no_delete_2b3f7 ON public.billing_cycle IS '4d6da9bb336aff74fd9c6f959d717e86c61aa70c';
CREATE TRIGGER pgtrigger_no_delete_2e8e7 BEFORE DELETE ON public.energy_importedline FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_2e8e7();
COMMENT ON TRIGGER pgtrigger_no_delete_2e8e7 ON public.energy_importedline IS 'cbbc6dde4b9c26c27d8d968ee9370f81ba644185';
CREATE TRIGGER pgtrigger_no_delete_2ee1d BEFORE DELETE ON public.access_proposal FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_2ee1d();
COMMENT ON TRIGGER pgtrigger_no_delete_2ee1d ON public.access_proposal IS 'bf60efccabddb4b1d2e9dd921d131044b88634a7';
CREATE TRIGGER pgtrigger_no_delete_34356 BEFORE DELETE ON public.access_custody FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_34356();
COMMENT ON TRIGGER pgtrigger_no_delete_34356 ON public.access_custody IS '70bba8c19fbe6381c9483bf1b3a9f15dc25bcf89';
CREATE TRIGGER pgtrigger_no_delete_34adc BEFORE DELETE ON public.disputes_statementerror FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_34adc();
COMMENT ON TRIGGER pgtrigger_no_delete_34adc ON public.disputes_statementerror IS '4b4c762eaf3637b05a1b5d65b6e0324634f67636';
CREATE TRIGGER pgtrigger_no_delete_3616e BEFORE DELETE ON public.auctions_gridtable FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_3616e();
COMMENT ON TRIGGER pgtrigger_no_delete_3616e ON public.auctions_gridtable IS 'b7ee82080ec7d1674be7f3fdea82c19e07e694fb';
CREATE TRIGGER pgtrigger_no_delete_36ce5 BEFORE DELETE ON public.billing_payment FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_36ce5();
COMMENT ON TRIGGER pgtrigger_no_delete_36ce5 ON public.billing_payment IS 'dcc1a47f6e605a59b3f005f501272a08294f4ed6';
CREATE TRIGGER pgtrigger_no_delete_379fb BEFORE DELETE ON public.defaults_breach FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_379fb();
COMMENT ON TRIGGER pgtrigger_no_delete_379fb ON public.defaults_breach IS 'f3bd52005088c23e7d05b910f11ab1b32b2f23a8';
CREATE TRIGGER pgtrigger_no_delete_38141 BEFORE DELETE ON public.defaults_debt FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_38141();
COMMENT ON TRIGGER pgtrigger_no_delete_38141 ON public.defaults_debt IS 'c0009615262f74c18f6f0dd3eee40cca435bafcc';
CREATE TRIGGER pgtrigger_no_delete_40d86 BEFORE DELETE ON public.notices_notice FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_40d86();
COMMENT ON TRIGGER pgtrigger_no_delete_40d86 ON public.notices_notice IS '21165cb4967b524741398c22e2e37a489fd3da87';
CREATE TRIGGER pgtrigger_no_delete_431db BEFORE DELETE ON public.defaults_case FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_431db();
COMMENT ON TRIGGER pgtrigger_no_delete_431db ON public.defaults_case IS '9802a4c13964c727c85891c6060633a2531384cb';
CREATE TRIGGER pgtrigger_no_delete_48cd7 BEFORE DELETE ON public.crr_damoutage FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_48cd7();
COMMENT ON TRIGGER pgtrigger_no_delete_48cd7 ON public.crr_damoutage IS '3c8e3df3dca1f0e3c2171d6f86f2e8fc971bfe79';
CREATE TRIGGER pgtrigger_no_delete_56e6e BEFORE DELETE ON public.liquidation_parcel FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_56e6e();
COMMENT ON TRIGGER pgtrigger_no_delete_56e6e ON public.liquidation_parcel IS 'ceeb8e6a5caa28d105789a9512ac7e4b6222465e';
CREATE TRIGGER pgtrigger_no_delete_5aa1e BEFORE DELETE ON public.credit_call FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_5aa1e();
COMMENT ON TRIGGER pgtrigger_no_delete_5aa1e ON public.credit_call IS '00e470d1deb788a4f12ffed562ec6739b0b43c9c';
CREATE TRIGGER pgtrigger_no_delete_5e695 BEFORE DELETE ON public.congestion_constraintday FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_5e695();
COMMENT ON TRIGGER pgtrigger_no_delete_5e695 ON public.congestion_constraintday IS '245c859a6aa38388a3ee4eef8e607bcd1283c033';
CREATE TRIGGER pgtrigger_no_delete_6074c BEFORE DELETE ON public.congestion_shortfallcharge FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_6074c();
COMMENT ON TRIGGER pgtrigger_no_delete_6074c ON public.congestion_shortfallcharge IS 'a7d260899bfd74cf952bbe0bcf275d2a955ec4b1';
CREATE TRIGGER pgtrigger_no_delete_63b29 BEFORE DELETE ON public.disputes_heldprices FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_63b29();
COMMENT ON TRIGGER pgtrigger_no_delete_63b29 ON public.disputes_heldprices IS '9a1f30753d00199fc1047a709a968b50877dfd53';
CREATE TRIGGER pgtrigger_no_delete_66fca BEFORE DELETE ON public.liquidation_onetimebid FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_66fca();
COMMENT ON TRIGGER pgtrigger_no_delete_66fca ON public.liquidation_onetimebid IS '760597f38c926d739087e7af23697c6093202eb5';
CREATE TRIGGER pgtrigger_no_delete_692c0 BEFORE DELETE ON public.defaults_plan FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_692c0();
COMMENT ON TRIGGER pgtrigger_no_delete_692c0 ON public.defaults_plan IS 'f2a9558b98f826fb84c74110d0237a9ee30a63f8';
CREATE TRIGGER pgtrigger_no_delete_699c7 BEFORE DELETE ON public.defaults_levy FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_699c7();
COMMENT ON TRIGGER pgtrigger_no_delete_699c7 ON public.defaults_levy IS 'cebe888ebb3d6ff9ad85d681e86e83055b5f3ef6';
CREATE TRIGGER pgtrigger_no_delete_6aae2 BEFORE DELETE ON public.collateral_instrument FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_6aae2();
COMMENT ON TRIGGER pgtrigger_no_delete_6aae2 ON public.collateral_instrument IS '786d0200222e02bdfe9385c67ecb87a7438664ae';
CREATE TRIGGER pgtrigger_no_delete_73eee BEFORE DELETE ON public.auctions_posting FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_73eee();
COMMENT ON TRIGGER pgtrigger_no_delete_73eee ON public.auctions_posting IS '49d089c0c9a1452365b108728b93126e0acad1de';
CREATE TRIGGER pgtrigger_no_delete_78922 BEFORE DELETE ON public.screening_submission FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_78922();
COMMENT ON TRIGGER pgtrigger_no_delete_78922 ON public.screening_submission IS '6c8edbdcbc922bfc440cb56fb5a04ab9be6f4667';
CREATE TRIGGER pgtrigger_no_delete_7925a BEFORE DELETE ON public.liquidation_outsideaward FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_7925a();
COMMENT ON TRIGGER pgtrigger_no_delete_7925a ON public.liquidation_outsideaward IS 'c0a6d302956d227187ac159de1fdee9d8d05a39e';
CREATE TRIGGER pgtrigger_no_delete_7bb57 BEFORE DELETE ON public.defaults_shortfall FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_7bb57();
COMMENT ON TRIGGER pgtrigger_no_delete_7bb57 ON public.defaults_shortfall IS 'dc697ae65a090c000970d6b83599487c09577013';
CREATE TRIGGER pgtrigger_no_delete_7c1d7 BEFORE DELETE ON public.banking_bankentry FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_7c1d7();
COMMENT ON TRIGGER pgtrigger_no_delete_7c1d7 ON public.banking_bankentry IS 'f26b0ca0c6e30ae666851ac6bd5fc04d79f2ecc3';
CREATE TRIGGER pgtrigger_no_delete_7e572 BEFORE DELETE ON public.auctions_bid FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_7e572();
COMMENT ON TRIGGER pgtrigger_no_delete_7e572 ON public.auctions_bid IS '17e96e40babf2d6d8cdeaf8de5b24ae8d4fffce3';
CREATE TRIGGER pgtrigger_no_delete_87a30 BEFORE DELETE ON public.banking_bankstatement FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_87a30();
COMMENT ON TRIGGER pgtrigger_no_delete_87a30 ON public.banking_bankstatement IS 'eca8277cac13d50818980d944e2684bafc2d7a03';
CREATE TRIGGER pgtrigger_no_delete_90edb BEFORE DELETE ON public.defaults_cut FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_90edb();
COMMENT ON TRIGGER pgtrigger_no_delete_90edb ON public.defaults_cut IS '4f4cc3ce9eec37d003bda93012873353e87af929';
CREATE TRIGGER pgtrigger_no_delete_9d95a BEFORE DELETE ON public.energy_determinantbatch FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_9d95a();
COMMENT ON TRIGGER pgtrigger_no_delete_9d95a ON public.energy_determinantbatch IS 'b9902e320503af4aba4560c4428a5a6fe56adde9';
CREATE TRIGGER pgtrigger_no_delete_9ded3 BEFORE DELETE ON public.disputes_readingerror FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_9ded3();
COMMENT ON TRIGGER pgtrigger_no_delete_9ded3 ON public.disputes_readingerror IS '8c027edde7e6e4747b1217c7a8c82560396709da';
CREATE TRIGGER pgtrigger_no_delete_a0aed BEFORE DELETE ON public.credit_estimate FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_a0aed();
COMMENT ON TRIGGER pgtrigger_no_delete_a0aed ON public.credit_estimate IS 'd85c51d506aa3ef2919edf1f139d600f0fdb2e3f';
CREATE TRIGGER pgtrigger_no_delete_a364e BEFORE DELETE ON public.collateral_rating FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_a364e();
COMMENT ON TRIGGER pgtrigger_no_delete_a364e ON public.collateral_rating IS '79b744f75365cbde4c60df1aca64ad04dac4f6b7';
CREATE TRIGGER pgtrigger_no_delete_a7d8f BEFORE DELETE ON public.billing_collateralmovement FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_a7d8f();
COMMENT ON TRIGGER pgtrigger_no_delete_a7d8f ON public.billing_collateralmovement IS 'c374cc34799061b1cc66c4fc46bb332ce846a4de';
CREATE TRIGGER pgtrigger_no_delete_a8238 BEFORE DELETE ON public.defaults_declaration FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_a8238();
COMMENT ON TRIGGER pgtrigger_no_delete_a8238 ON public.defaults_declaration IS '690c04e9ced4f541716a771db06a51de648105c3';
CREATE TRIGGER pgtrigger_no_delete_b5653 BEFORE DELETE ON public.moving_openingbalance FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_b5653();
COMMENT ON TRIGGER pgtrigger_no_delete_b5653 ON public.moving_openingbalance IS 'a61331e9efabcd8398958f6326b5d451af575c3e';
CREATE TRIGGER pgtrigger_no_delete_bb886 BEFORE DELETE ON public.banking_wire FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_bb886();
COMMENT ON TRIGGER pgtrigger_no_delete_bb886 ON public.banking_wire IS '19034bc0cebfa604757fce2ec33fbcff959e17f8';
CREATE TRIGGER pgtrigger_no_delete_c2db6 BEFORE DELETE ON public.banking_paymentrun FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_c2db6();
COMMENT ON TRIGGER pgtrigger_no_delete_c2db6 ON public.banking_paymentrun IS 'bcd99a669ffe496330413bed6da2e0dbf4ad45e4';
CREATE TRIGGER pgtrigger_no_delete_c5432 BEFORE DELETE ON public.disputes_operatorstatement FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_c5432();
COMMENT ON TRIGGER pgtrigger_no_delete_c5432 ON public.disputes_operatorstatement IS '5fd0ecfca761a6c603254339810bf1b2b59ef887';
CREATE TRIGGER pgtrigger_no_delete_c57d4 BEFORE DELETE ON public.collateral_issuer FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_c57d4();
COMMENT ON TRIGGER pgtrigger_no_delete_c57d4 ON public.collateral_issuer IS 'c22c64b284710794d712e5cd1e65fb0dacfd857e';
CREATE TRIGGER pgtrigger_no_delete_c90e9 BEFORE DELETE ON public.liquidation_outsideresult FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_c90e9();
COMMENT ON TRIGGER pgtrigger_no_delete_c90e9 ON public.liquidation_outsideresult IS 'ece02e5697d0762b9c75404774f0f7d9ab19db19';
CREATE TRIGGER pgtrigger_no_delete_cc999 BEFORE DELETE ON public.credit_creditwarning FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_cc999();
COMMENT ON TRIGGER pgtrigger_no_delete_cc999 ON public.credit_creditwarning IS '7fef729ebf609b25d77fcabe88ba7b5cb757ea32';
CREATE TRIGGER pgtrigger_no_delete_cf85b BEFORE DELETE ON public.billing_correction FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_cf85b();
COMMENT ON TRIGGER pgtrigger_no_delete_cf85b ON public.billing_correction IS 'e1f3ad32866a299f42588af8f0c4d07f538b0ce6';
CREATE TRIGGER pgtrigger_no_delete_d0c74 BEFORE DELETE ON public.billing_item FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_d0c74();
COMMENT ON TRIGGER pgtrigger_no_delete_d0c74 ON public.billing_item IS '0e1125c7c9c7377409a9bb0372eae687bf7369bd';
CREATE TRIGGER pgtrigger_no_delete_d4110 BEFORE DELETE ON public.crr_batch FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_d4110();
COMMENT ON TRIGGER pgtrigger_no_delete_d4110 ON public.crr_batch IS 'ea9855e97fce9f2acbb747bf5ab44e19ead53821';
CREATE TRIGGER pgtrigger_no_delete_d71fd BEFORE DELETE ON public.crr_settlement FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_d71fd();
COMMENT ON TRIGGER pgtrigger_no_delete_d71fd ON public.crr_settlement IS 'c0f2b4ada84dc8b2e8a96bc7f761a7748c8ae70c';
CREATE TRIGGER pgtrigger_no_delete_d729c BEFORE DELETE ON public.notices_event FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_d729c();
COMMENT ON TRIGGER pgtrigger_no_delete_d729c ON public.notices_event IS '8a822b1aa673a6d5bac7006421ee6457f93eaf46';
CREATE TRIGGER pgtrigger_no_delete_d848b BEFORE DELETE ON public.crr_priceday FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_d848b();
COMMENT ON TRIGGER pgtrigger_no_delete_d848b ON public.crr_priceday IS 'c1aa96a68fb0d37519028ae8e4ef420fac0e591f';
CREATE TRIGGER pgtrigger_no_delete_e20f4 BEFORE DELETE ON public.disputes_remedy FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_e20f4();
COMMENT ON TRIGGER pgtrigger_no_delete_e20f4 ON public.disputes_remedy IS '6c943f6bad9791bc611f7cd237a63a87db46a30d';
CREATE TRIGGER pgtrigger_no_delete_ec96e BEFORE DELETE ON public.collateral_cashyield FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_ec96e();
COMMENT ON TRIGGER pgtrigger_no_delete_ec96e ON public.collateral_cashyield IS '459928547516eb041046279cb1c913d88a654b2a';
CREATE TRIGGER pgtrigger_no_delete_f2a86 BEFORE DELETE ON public.auctions_auction FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_f2a86();
COMMENT ON TRIGGER pgtrigger_no_delete_f2a86 ON public.auctions_auction IS 'f7e6c2af501f801a3104d14a9b32352b866efb12';
CREATE TRIGGER pgtrigger_no_delete_f35ac BEFORE DELETE ON public.banking_bankmatch FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_f35ac();
COMMENT ON TRIGGER pgtrigger_no_delete_f35ac ON public.banking_bankmatch IS '794c569875587e522661435fe91828645c14f7e4';
CREATE TRIGGER pgtrigger_no_delete_f56e3 BEFORE DELETE ON public.liquidation_liquidation FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_f56e3();
COMMENT ON TRIGGER pgtrigger_no_delete_f56e3 ON public.liquidation_liquidation IS 'f73beb5c11b75b248f517382921074c000d1ea63';
CREATE TRIGGER pgtrigger_no_delete_f5b8c BEFORE DELETE ON public.interest_interestcharge FOR EACH ROW EXECUTE FUNCTION public.pgtrigger_no_delete_f5b8c();
COMMENT ON TRIGGER pgtrigger_no_delete_f5b8c ON public.interest_interestcharge IS 'bcfc1e7c02e11dcba32863a27eb9643419d62286';
CREATE TRIGGER pgtrigger_no_truncate_0202d BEFORE TRUNCATE ON public.billing_manualjournal FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_0202d();
COMMENT ON TRIGGER pgtrigger_no_truncate_0202d ON public.billing_manualjournal IS '46e744ecdabf28e5df50038f6fe937d1ca12e30c';
CREATE TRIGGER pgtrigger_no_truncate_03b03 BEFORE TRUNCATE ON public.crr_priceday FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_03b03();
COMMENT ON TRIGGER pgtrigger_no_truncate_03b03 ON public.crr_priceday IS '29c591147ce6e4d6428c5ef8b86a3bab641d796e';
CREATE TRIGGER pgtrigger_no_truncate_05835 BEFORE TRUNCATE ON public.disputes_remedy FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_05835();
COMMENT ON TRIGGER pgtrigger_no_truncate_05835 ON public.disputes_remedy IS '9adad3b869454d4a2f5b444268b1b9765f9e756f';
CREATE TRIGGER pgtrigger_no_truncate_058a8 BEFORE TRUNCATE ON public.collateral_instrumententry FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_058a8();
COMMENT ON TRIGGER pgtrigger_no_truncate_058a8 ON public.collateral_instrumententry IS '3325cb792922128f33b1e7f304034effc94a16e1';
CREATE TRIGGER pgtrigger_no_truncate_0c3c2 BEFORE TRUNCATE ON public.congestion_distribution FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_0c3c2();
COMMENT ON TRIGGER pgtrigger_no_truncate_0c3c2 ON public.congestion_distribution IS '5ba148783749acda4018b88de33b55c71c397439';
CREATE TRIGGER pgtrigger_no_truncate_0d412 BEFORE TRUNCATE ON public.disputes_readingerror FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_0d412();
COMMENT ON TRIGGER pgtrigger_no_truncate_0d412 ON public.disputes_readingerror IS '6ef9832ac8b505a96eceb3efa57a456bc7710c96';
CREATE TRIGGER pgtrigger_no_truncate_0dff4 BEFORE TRUNCATE ON public.interest_monthtotal FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_0dff4();
COMMENT ON TRIGGER pgtrigger_no_truncate_0dff4 ON public.interest_monthtotal IS 'd1a15c312cdef1323597eccd81af8f7edd991862';
CREATE TRIGGER pgtrigger_no_truncate_0f39c BEFORE TRUNCATE ON public.notices_event FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_0f39c();
COMMENT ON TRIGGER pgtrigger_no_truncate_0f39c ON public.notices_event IS 'a3e2a2a4f37685919f3157f9c76a4897a5d669e2';
CREATE TRIGGER pgtrigger_no_truncate_0f3b2 BEFORE TRUNCATE ON public.liquidation_proceeds FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_0f3b2();
COMMENT ON TRIGGER pgtrigger_no_truncate_0f3b2 ON public.liquidation_proceeds IS '99d3699bf0ebca9fd1a55229f8df5db64dff95a3';
CREATE TRIGGER pgtrigger_no_truncate_10068 BEFORE TRUNCATE ON public.liquidation_liquidation FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_10068();
COMMENT ON TRIGGER pgtrigger_no_truncate_10068 ON public.liquidation_liquidation IS '6f496714db44bb8e0150216e848d42dd52988e17';
CREATE TRIGGER pgtrigger_no_truncate_12827 BEFORE TRUNCATE ON public.banking_bankmatch FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_12827();
COMMENT ON TRIGGER pgtrigger_no_truncate_12827 ON public.banking_bankmatch IS '815279fd407e202f4cafed6bced8c9db51b38b13';
CREATE TRIGGER pgtrigger_no_truncate_17c62 BEFORE TRUNCATE ON public.disputes_marketnotice FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_17c62();
COMMENT ON TRIGGER pgtrigger_no_truncate_17c62 ON public.disputes_marketnotice IS '9bbc2a4d29b246d7deda05718f6b0c8b660229e3';
CREATE TRIGGER pgtrigger_no_truncate_189e9 BEFORE TRUNCATE ON public.interest_election FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_189e9();
COMMENT ON TRIGGER pgtrigger_no_truncate_189e9 ON public.interest_election IS '215f026ee02d35526aca5ddbf543c93a043c4167';
CREATE TRIGGER pgtrigger_no_truncate_1912d BEFORE TRUNCATE ON public.defaults_declaration FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_1912d();
COMMENT ON TRIGGER pgtrigger_no_truncate_1912d ON public.defaults_declaration IS '7b929a0336e2eddff8b9c52cd1d269816ac90406';
CREATE TRIGGER pgtrigger_no_truncate_19cc9 BEFORE TRUNCATE ON public.banking_monthend FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_19cc9();
COMMENT ON TRIGGER pgtrigger_no_truncate_19cc9 ON public.banking_monthend IS 'ec4012614c2c78f138ce18e6c3d6ffb7b0d10d51';
CREATE TRIGGER pgtrigger_no_truncate_22378 BEFORE TRUNCATE ON public.crr_pricecorrection FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_22378();
COMMENT ON TRIGGER pgtrigger_no_truncate_22378 ON public.crr_pricecorrection IS 'a441abc9757deb8b4099806031d9beb14342a01c';
CREATE TRIGGER pgtrigger_no_truncate_238cc BEFORE TRUNCATE ON public.disputes_operatorstatement FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_238cc();
COMMENT ON TRIGGER pgtrigger_no_truncate_238cc ON public.disputes_operatorstatement IS '41608aea85315cfa823f18ae23f7a32ffed55970';
CREATE TRIGGER pgtrigger_no_truncate_25071 BEFORE TRUNCATE ON public.billing_collateralmovement FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_25071();
COMMENT ON TRIGGER pgtrigger_no_truncate_25071 ON public.billing_collateralmovement IS '0c382e9302362cbd85f59b8a02b278f7bd263be2';
CREATE TRIGGER pgtrigger_no_truncate_28ea2 BEFORE TRUNCATE ON public.auctions_gridtable FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_28ea2();
COMMENT ON TRIGGER pgtrigger_no_truncate_28ea2 ON public.auctions_gridtable IS '51ad23536e19e8b55957348e08c0a92722090595';
CREATE TRIGGER pgtrigger_no_truncate_2f4c4 BEFORE TRUNCATE ON public.energy_computedstatement FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_2f4c4();
COMMENT ON TRIGGER pgtrigger_no_truncate_2f4c4 ON public.energy_computedstatement IS '27477c5a4db9d93311704d70c483b9b5a604c136';
CREATE TRIGGER pgtrigger_no_truncate_3131e BEFORE TRUNCATE ON public.banking_wire FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_3131e();
COMMENT ON TRIGGER pgtrigger_no_truncate_3131e ON public.banking_wire IS '5c243af5256f7305f4dbd6f28564e90a2f73b900';
CREATE TRIGGER pgtrigger_no_truncate_359b9 BEFORE TRUNCATE ON public.collateral_instrument FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_359b9();
COMMENT ON TRIGGER pgtrigger_no_truncate_359b9 ON public.collateral_instrument IS 'adfa4dc16ddd4fec7a28ba32fcb6e896f97160fc';
CREATE TRIGGER pgtrigger_no_truncate_3823d BEFORE TRUNCATE ON public.credit_call FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_3823d();
COMMENT ON TRIGGER pgtrigger_no_truncate_3823d ON public.credit_call IS '5a3fe0b3b43e5a5068fce2261824aaade1f1025a';
CREATE TRIGGER pgtrigger_no_truncate_3a835 BEFORE TRUNCATE ON public.billing_miscellaneouscharge FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_3a835();
COMMENT ON TRIGGER pgtrigger_no_truncate_3a835 ON public.billing_miscellaneouscharge IS 'e3c7ea156e9ddbd6b5892dd4d5966368b01acefa';
CREATE TRIGGER pgtrigger_no_truncate_3b18a BEFORE TRUNCATE ON public.access_proposal FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_3b18a();
COMMENT ON TRIGGER pgtrigger_no_truncate_3b18a ON public.access_proposal IS '996f69a5d9bb3db189fb3dbf3e8de7152d8d0122';
CREATE TRIGGER pgtrigger_no_truncate_42454 BEFORE TRUNCATE ON public.markets_unsecuredlimit FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_42454();
COMMENT ON TRIGGER pgtrigger_no_truncate_42454 ON public.markets_unsecuredlimit IS 'bf448683cf15698d3b863b55bece3e964ec54e7e';
CREATE TRIGGER pgtrigger_no_truncate_42942 BEFORE TRUNCATE ON public.billing_application FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_42942();
COMMENT ON TRIGGER pgtrigger_no_truncate_42942 ON public.billing_application IS 'bef603f73ad0cb068abfa3795ee532157d43792d';
CREATE TRIGGER pgtrigger_no_truncate_43bbd BEFORE TRUNCATE ON public.ledger_entry FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_43bbd();
COMMENT ON TRIGGER pgtrigger_no_truncate_43bbd ON public.ledger_entry IS '6f8225860207d9cc04d5358c28c94092f5580206';
CREATE TRIGGER pgtrigger_no_truncate_46769 BEFORE TRUNCATE ON public.defaults_event FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_46769();
COMMENT ON TRIGGER pgtrigger_no_truncate_46769 ON public.defaults_event IS 'e994207a771dbd946e9a93b9369c258d1227437f';
CREATE TRIGGER pgtrigger_no_truncate_47415 BEFORE TRUNCATE ON public.crr_settlement FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_47415();
COMMENT ON TRIGGER pgtrigger_no_truncate_47415 ON public.crr_settlement IS '622c7e7ec5c5c2fc331b6ed6a8adc3a146cc2d5c';
CREATE TRIGGER pgtrigger_no_truncate_49efc BEFORE TRUNCATE ON public.liquidation_parcel FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_49efc();
COMMENT ON TRIGGER pgtrigger_no_truncate_49efc ON public.liquidation_parcel IS 'b3e1f7194841f37778abc2eb6be72cbc55d5657f';
CREATE TRIGGER pgtrigger_no_truncate_4a60f BEFORE TRUNCATE ON public.crr_pointtype FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_4a60f();
COMMENT ON TRIGGER pgtrigger_no_truncate_4a60f ON public.crr_pointtype IS 'd849067c9ed65be90fa67f62feecf859248ca5cb';
CREATE TRIGGER pgtrigger_no_truncate_4c20c BEFORE TRUNCATE ON public.access_custody FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_4c20c();
COMMENT ON TRIGGER pgtrigger_no_truncate_4c20c ON public.access_custody IS '30a441a076c457c30f8a670a7071803cb17c368b';
CREATE TRIGGER pgtrigger_no_truncate_4e6d6 BEFORE TRUNCATE ON public.interest_event FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_4e6d6();
COMMENT ON TRIGGER pgtrigger_no_truncate_4e6d6 ON public.interest_event IS '996e751bdcf62453e4ddcd0d35ac9cc7a6ee95d4';
CREATE TRIGGER pgtrigger_no_truncate_4ee26 BEFORE TRUNCATE ON public.crr_reduction FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_4ee26();
COMMENT ON TRIGGER pgtrigger_no_truncate_4ee26 ON public.crr_reduction IS '58ab05973e06085efb129998acd5c75b9c3aa0f3';
CREATE TRIGGER pgtrigger_no_truncate_525ea BEFORE TRUNCATE ON public.banking_accrual FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_525ea();
COMMENT ON TRIGGER pgtrigger_no_truncate_525ea ON public.banking_accrual IS '3deca4d66a2c90aa2bd9a3c0712e7878a2611035';
CREATE TRIGGER pgtrigger_no_truncate_5c46d BEFORE TRUNCATE ON public.collateral_issuer FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_5c46d();
COMMENT ON TRIGGER pgtrigger_no_truncate_5c46d ON public.collateral_issuer IS '92565745294325bc6f789968691b11a3a1d0d5f8';
CREATE TRIGGER pgtrigger_no_truncate_620b5 BEFORE TRUNCATE ON public.defaults_case FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_620b5();
COMMENT ON TRIGGER pgtrigger_no_truncate_620b5 ON public.defaults_case IS '945a2201bb155ddbea1d23ea3fc21c81293b1bfd';
CREATE TRIGGER pgtrigger_no_truncate_6e292 BEFORE TRUNCATE ON public.credit_estimate FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_6e292();
COMMENT ON TRIGGER pgtrigger_no_truncate_6e292 ON public.credit_estimate IS '0bbbd909e904c9279428318e0b4db18b26b6577a';
CREATE TRIGGER pgtrigger_no_truncate_7375e BEFORE TRUNCATE ON public.banking_bankentry FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_7375e();
COMMENT ON TRIGGER pgtrigger_no_truncate_7375e ON public.banking_bankentry IS '3676dbb7ad387e1379d19c6580ed8901ff90c48f';
CREATE TRIGGER pgtrigger_no_truncate_74ee4 BEFORE TRUNCATE ON public.auctions_posting FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_74ee4();
COMMENT ON TRIGGER pgtrigger_no_truncate_74ee4 ON public.auctions_posting IS 'b3e86bfbfdb155366f273fc0dfb983ffa9132a94';
CREATE TRIGGER pgtrigger_no_truncate_75a5a BEFORE TRUNCATE ON public.defaults_shortfall FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_75a5a();
COMMENT ON TRIGGER pgtrigger_no_truncate_75a5a ON public.defaults_shortfall IS 'aa111f1a7eb1954cf2388664d88427c7c024ac0e';
CREATE TRIGGER pgtrigger_no_truncate_76444 BEFORE TRUNCATE ON public.billing_statementline FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_76444();
COMMENT ON TRIGGER pgtrigger_no_truncate_76444 ON public.billing_statementline IS 'ab24fc1d2cb9dbdff573c4b65dfbf4e7af1f11cf';
CREATE TRIGGER pgtrigger_no_truncate_76eb5 BEFORE TRUNCATE ON public.congestion_constraintday FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_76eb5();
COMMENT ON TRIGGER pgtrigger_no_truncate_76eb5 ON public.congestion_constraintday IS '26b8669d81af3f8118e8e3ed0f4d13a23972146a';
CREATE TRIGGER pgtrigger_no_truncate_78bea BEFORE TRUNCATE ON public.auctions_bindingconstraint FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_78bea();
COMMENT ON TRIGGER pgtrigger_no_truncate_78bea ON public.auctions_bindingconstraint IS 'f4cbd4d368e27ae80f40cb50e4423123f5ffc27d';
CREATE TRIGGER pgtrigger_no_truncate_7909e BEFORE TRUNCATE ON public.credit_creditwarning FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_7909e();
COMMENT ON TRIGGER pgtrigger_no_truncate_7909e ON public.credit_creditwarning IS 'ca59ef179ad2dc025c5c9f1829a89c14a46302d9';
CREATE TRIGGER pgtrigger_no_truncate_7b9de BEFORE TRUNCATE ON public.disputes_statementerror FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_7b9de();
COMMENT ON TRIGGER pgtrigger_no_truncate_7b9de ON public.disputes_statementerror IS '1987a84adf7babcf5f8a344a1e3443ea46305010';
CREATE TRIGGER pgtrigger_no_truncate_7e7f6 BEFORE TRUNCATE ON public.liquidation_outsideresult FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_7e7f6();
COMMENT ON TRIGGER pgtrigger_no_truncate_7e7f6 ON public.liquidation_outsideresult IS '3f7454e3c9c9d6bd7a416a74e246fdfcb2ecde1e';
CREATE TRIGGER pgtrigger_no_truncate_82a36 BEFORE TRUNCATE ON public.screening_review FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_82a36();
COMMENT ON TRIGGER pgtrigger_no_truncate_82a36 ON public.screening_review IS 'c911782fc308c4f43f73d365101936432106bc00';
CREATE TRIGGER pgtrigger_no_truncate_84f4d BEFORE TRUNCATE ON public.defaults_cut FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_84f4d();
COMMENT ON TRIGGER pgtrigger_no_truncate_84f4d ON public.defaults_cut IS '74e157a3bf486955a259ab7aeb7c1bebb8cbdb45';
CREATE TRIGGER pgtrigger_no_truncate_865d3 BEFORE TRUNCATE ON public.energy_importedline FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_865d3();
COMMENT ON TRIGGER pgtrigger_no_truncate_865d3 ON public.energy_importedline IS 'a2ab408a4b46dfaba6096c3dc0bf350ba6e564a1';
CREATE TRIGGER pgtrigger_no_truncate_888b3 BEFORE TRUNCATE ON public.energy_energyrun FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_888b3();
COMMENT ON TRIGGER pgtrigger_no_truncate_888b3 ON public.energy_energyrun IS '838a267349e27b85ec6ef92d558a7b45803dce72';
CREATE TRIGGER pgtrigger_no_truncate_8aacd BEFORE TRUNCATE ON public.billing_item FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_8aacd();
COMMENT ON TRIGGER pgtrigger_no_truncate_8aacd ON public.billing_item IS '07a9a926097eb3ff22f1f79f23582a2f3d8e2163';
CREATE TRIGGER pgtrigger_no_truncate_8b6bd BEFORE TRUNCATE ON public.defaults_breach FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_8b6bd();
COMMENT ON TRIGGER pgtrigger_no_truncate_8b6bd ON public.defaults_breach IS '86c453b872e34363bb1e48b29bcc39b535b97ff5';
CREATE TRIGGER pgtrigger_no_truncate_8ba3c BEFORE TRUNCATE ON public.crr_ownership FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_8ba3c();
COMMENT ON TRIGGER pgtrigger_no_truncate_8ba3c ON public.crr_ownership IS 'bfd6c40ccd0df43ccff3830b010fafd2a96ed8d0';
CREATE TRIGGER pgtrigger_no_truncate_8cd69 BEFORE TRUNCATE ON public.access_auditentry FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_8cd69();
COMMENT ON TRIGGER pgtrigger_no_truncate_8cd69 ON public.access_auditentry IS 'ffc9b5a7d9bd4cbdb4560357ac01c7f0c9e26ebb';
CREATE TRIGGER pgtrigger_no_truncate_8e25d BEFORE TRUNCATE ON public.billing_correction FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_8e25d();
COMMENT ON TRIGGER pgtrigger_no_truncate_8e25d ON public.billing_correction IS 'feb4ae9a4f1a953912de47174c997d22f9b2bf8c';
CREATE TRIGGER pgtrigger_no_truncate_91052 BEFORE TRUNCATE ON public.auctions_awardbill FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_91052();
COMMENT ON TRIGGER pgtrigger_no_truncate_91052 ON public.auctions_awardbill IS '64537b1980d7261fdc4edbd7708f7d373b7deccf';
CREATE TRIGGER pgtrigger_no_truncate_91c90 BEFORE TRUNCATE ON public.billing_cycle FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_91c90();
COMMENT ON TRIGGER pgtrigger_no_truncate_91c90 ON public.billing_cycle IS 'd004993be8994906fc669bb14bfba088706a3a17';
CREATE TRIGGER pgtrigger_no_truncate_9344f BEFORE TRUNCATE ON public.liquidation_onetimebid FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_9344f();
COMMENT ON TRIGGER pgtrigger_no_truncate_9344f ON public.liquidation_onetimebid IS 'df7b447835bbb0cfaae317d4d487296453074a5a';
CREATE TRIGGER pgtrigger_no_truncate_94bbd BEFORE TRUNCATE ON public.collateral_rating FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_94bbd();
COMMENT ON TRIGGER pgtrigger_no_truncate_94bbd ON public.collateral_rating IS 'fdd55660aa10669164106202af780a9ea2ce69c8';
CREATE TRIGGER pgtrigger_no_truncate_952f8 BEFORE TRUNCATE ON public.liquidation_onetimeauction FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_952f8();
COMMENT ON TRIGGER pgtrigger_no_truncate_952f8 ON public.liquidation_onetimeauction IS 'b87106155edd3e0b7f2c59d30fe731417df0988b';
CREATE TRIGGER pgtrigger_no_truncate_9545a BEFORE TRUNCATE ON public.notices_notice FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_9545a();
COMMENT ON TRIGGER pgtrigger_no_truncate_9545a ON public.notices_notice IS '9a194c378f2ce57c3162534effaa2e999ce6aca0';
CREATE TRIGGER pgtrigger_no_truncate_9c2bd BEFORE TRUNCATE ON public.jobs_inboxentry FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_9c2bd();
COMMENT ON TRIGGER pgtrigger_no_truncate_9c2bd ON public.jobs_inboxentry IS '38e5e5685236db9459f38bc7d525a482aae8a6db';
CREATE TRIGGER pgtrigger_no_truncate_9e8c1 BEFORE TRUNCATE ON public.screening_submission FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_9e8c1();
COMMENT ON TRIGGER pgtrigger_no_truncate_9e8c1 ON public.screening_submission IS '67eaf4c6607894ac097625abbcfb9a6a50ef7de8';
CREATE TRIGGER pgtrigger_no_truncate_9fec4 BEFORE TRUNCATE ON public.defaults_funddeposit FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_9fec4();
COMMENT ON TRIGGER pgtrigger_no_truncate_9fec4 ON public.defaults_funddeposit IS '4d0a364a9944a5d793b6a194d2669761483ca25c';
CREATE TRIGGER pgtrigger_no_truncate_a2054 BEFORE TRUNCATE ON public.markets_settingchange FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_a2054();
COMMENT ON TRIGGER pgtrigger_no_truncate_a2054 ON public.markets_settingchange IS '27d3c546be4b9f57de9913a554888064941e0ff3';
CREATE TRIGGER pgtrigger_no_truncate_a25ce BEFORE TRUNCATE ON public.interest_line FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_a25ce();
COMMENT ON TRIGGER pgtrigger_no_truncate_a25ce ON public.interest_line IS '64de2866908f4ebd1f67552567af1b387dffa437';
CREATE TRIGGER pgtrigger_no_truncate_a33f3 BEFORE TRUNCATE ON public.billing_statement FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_a33f3();
COMMENT ON TRIGGER pgtrigger_no_truncate_a33f3 ON public.billing_statement IS '057cadbed5fb107fbd013a7ccff366f87ce1c3b5';
CREATE TRIGGER pgtrigger_no_truncate_a48e7 BEFORE TRUNCATE ON public.auctions_bidresult FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_a48e7();
COMMENT ON TRIGGER pgtrigger_no_truncate_a48e7 ON public.auctions_bidresult IS '011f1df62dffd9f5312013851bb3a18d71563989';
CREATE TRIGGER pgtrigger_no_truncate_a6321 BEFORE TRUNCATE ON public.collateral_cashyield FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_a6321();
COMMENT ON TRIGGER pgtrigger_no_truncate_a6321 ON public.collateral_cashyield IS '2dc3281036163947e90b4db09d56cfdeb4ac9652';
CREATE TRIGGER pgtrigger_no_truncate_a80c2 BEFORE TRUNCATE ON public.banking_bankstatement FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_a80c2();
COMMENT ON TRIGGER pgtrigger_no_truncate_a80c2 ON public.banking_bankstatement IS 'b776fb125ef04255d76a4269bac7c79d710e4e29';
CREATE TRIGGER pgtrigger_no_truncate_a8d5e BEFORE TRUNCATE ON public.credit_result FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_a8d5e();
COMMENT ON TRIGGER pgtrigger_no_truncate_a8d5e ON public.credit_result IS '9db1433729040e1d5e1d7e6bc9e4114d6c9e8cf5';
CREATE TRIGGER pgtrigger_no_truncate_ac161 BEFORE TRUNCATE ON public.congestion_share FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_ac161();
COMMENT ON TRIGGER pgtrigger_no_truncate_ac161 ON public.congestion_share IS 'f3c52848244f64a31441edb9208b6bffc39cff2d';
CREATE TRIGGER pgtrigger_no_truncate_ad131 BEFORE TRUNCATE ON public.banking_bankdetails FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_ad131();
COMMENT ON TRIGGER pgtrigger_no_truncate_ad131 ON public.banking_bankdetails IS '64ed2c0a5cc8447761b2c4ed00bd95748968ef01';
CREATE TRIGGER pgtrigger_no_truncate_aea3e BEFORE TRUNCATE ON public.crr_baseloading FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_aea3e();
COMMENT ON TRIGGER pgtrigger_no_truncate_aea3e ON public.crr_baseloading IS '6c656820f0de6c5aeec84404ea9c43263e4483bd';
CREATE TRIGGER pgtrigger_no_truncate_b02fd BEFORE TRUNCATE ON public.crr_crr FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_b02fd();
COMMENT ON TRIGGER pgtrigger_no_truncate_b02fd ON public.crr_crr IS '3aed600614b6d03dbb873692388cd3263215a839';
CREATE TRIGGER pgtrigger_no_truncate_b1b67 BEFORE TRUNCATE ON public.disputes_disputedday FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_b1b67();
COMMENT ON TRIGGER pgtrigger_no_truncate_b1b67 ON public.disputes_disputedday IS '86eb895dde725b56499ade44aba5a9412d15d451';
CREATE TRIGGER pgtrigger_no_truncate_b3cf0 BEFORE TRUNCATE ON public.ledger_journal FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_b3cf0();
COMMENT ON TRIGGER pgtrigger_no_truncate_b3cf0 ON public.ledger_journal IS '8ef661a70c16a9eeede96bbdf4cd966698f038ad';
CREATE TRIGGER pgtrigger_no_truncate_b9919 BEFORE TRUNCATE ON public.defaults_plan FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_b9919();
COMMENT ON TRIGGER pgtrigger_no_truncate_b9919 ON public.defaults_plan IS '2e869cde5db0aacfad4e80320f57dac6d06eeef6';
CREATE TRIGGER pgtrigger_no_truncate_b9f48 BEFORE TRUNCATE ON public.auctions_limitrequest FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_b9f48();
COMMENT ON TRIGGER pgtrigger_no_truncate_b9f48 ON public.auctions_limitrequest IS '6b72639bbdeb63db5720940eaa09fc560a4e133c';
CREATE TRIGGER pgtrigger_no_truncate_bac11 BEFORE TRUNCATE ON public.banking_wireline FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_bac11();
COMMENT ON TRIGGER pgtrigger_no_truncate_bac11 ON public.banking_wireline IS '827d847903b618d5bbb63c1df73256a738475a3b';
CREATE TRIGGER pgtrigger_no_truncate_bb5ca BEFORE TRUNCATE ON public.disputes_evidence FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_bb5ca();
COMMENT ON TRIGGER pgtrigger_no_truncate_bb5ca ON public.disputes_evidence IS '1a14b35fe67891e641deea3dd11a5903676cbf81';
CREATE TRIGGER pgtrigger_no_truncate_bd25d BEFORE TRUNCATE ON public.energy_determinant FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_bd25d();
COMMENT ON TRIGGER pgtrigger_no_truncate_bd25d ON public.energy_determinant IS '780f48bb0b0e776a225399073e1ab12a5881e6c0';
CREATE TRIGGER pgtrigger_no_truncate_be560 BEFORE TRUNCATE ON public.credit_run FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_be560();
COMMENT ON TRIGGER pgtrigger_no_truncate_be560 ON public.credit_run IS '7078a5e0ae6561029251e234a2fa02e31bbc6754';
CREATE TRIGGER pgtrigger_no_truncate_beb96 BEFORE TRUNCATE ON public.defaults_debt FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_beb96();
COMMENT ON TRIGGER pgtrigger_no_truncate_beb96 ON public.defaults_debt IS '102aaa08636190771bef1e43b51b48ad3671ba4c';
CREATE TRIGGER pgtrigger_no_truncate_beee2 BEFORE TRUNCATE ON public.billing_invoice FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_beee2();
COMMENT ON TRIGGER pgtrigger_no_truncate_beee2 ON public.billing_invoice IS 'ffbb06eefe959a675255dc2b5b35c740fa2428e0';
CREATE TRIGGER pgtrigger_no_truncate_bfdae BEFORE TRUNCATE ON public.crr_damoutage FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_bfdae();
COMMENT ON TRIGGER pgtrigger_no_truncate_bfdae ON public.crr_damoutage IS 'ea875dc3741d37a868174c176f0fdd29d8c39f76';
CREATE TRIGGER pgtrigger_no_truncate_c21b8 BEFORE TRUNCATE ON public.banking_operatordetails FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c21b8();
COMMENT ON TRIGGER pgtrigger_no_truncate_c21b8 ON public.banking_operatordetails IS '07be541fb6a22ae63d26687e30cf2f024ec7c695';
CREATE TRIGGER pgtrigger_no_truncate_c2604 BEFORE TRUNCATE ON public.disputes_disputeevent FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c2604();
COMMENT ON TRIGGER pgtrigger_no_truncate_c2604 ON public.disputes_disputeevent IS 'ae77d97e040d8df9369307459227a43df550bdab';
CREATE TRIGGER pgtrigger_no_truncate_c2f84 BEFORE TRUNCATE ON public.interest_fercrate FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c2f84();
COMMENT ON TRIGGER pgtrigger_no_truncate_c2f84 ON public.interest_fercrate IS '10e1cad32d2b9c7e65d46e4c1ef9ec45e834e6f8';
CREATE TRIGGER pgtrigger_no_truncate_c3201 BEFORE TRUNCATE ON public.auctions_auctionlimit FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c3201();
COMMENT ON TRIGGER pgtrigger_no_truncate_c3201 ON public.auctions_auctionlimit IS 'b20f11b2fa106a5497aa0124e7514c3a8fae7073';
CREATE TRIGGER pgtrigger_no_truncate_c377b BEFORE TRUNCATE ON public.defaults_claim FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c377b();
COMMENT ON TRIGGER pgtrigger_no_truncate_c377b ON public.defaults_claim IS '2e3ec8f209c4cc4ce3931d77c8a32c12511cfef0';
CREATE TRIGGER pgtrigger_no_truncate_c5852 BEFORE TRUNCATE ON public.defaults_levy FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c5852();
COMMENT ON TRIGGER pgtrigger_no_truncate_c5852 ON public.defaults_levy IS 'ef05448ad8e28618bc4f0f58a89ddddb5797330e';
CREATE TRIGGER pgtrigger_no_truncate_c6aab BEFORE TRUNCATE ON public.interest_interestcharge FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c6aab();
COMMENT ON TRIGGER pgtrigger_no_truncate_c6aab ON public.interest_interestcharge IS '72d105eeb479b2541b18ebf8d8dc4bcde2a79e4c';
CREATE TRIGGER pgtrigger_no_truncate_c7a26 BEFORE TRUNCATE ON public.collateral_amendment FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c7a26();
COMMENT ON TRIGGER pgtrigger_no_truncate_c7a26 ON public.collateral_amendment IS 'e0aa1f44d5ae52bbd0997259dbd9141739deb013';
CREATE TRIGGER pgtrigger_no_truncate_c9e5b BEFORE TRUNCATE ON public.crr_batch FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_c9e5b();
COMMENT ON TRIGGER pgtrigger_no_truncate_c9e5b ON public.crr_batch IS 'af7e060c195f0a022787f245fac86da01746534c';
CREATE TRIGGER pgtrigger_no_truncate_cad15 BEFORE TRUNCATE ON public.defaults_instalment FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_cad15();
COMMENT ON TRIGGER pgtrigger_no_truncate_cad15 ON public.defaults_instalment IS '44ae025b663956bc36a4c70c4c3e5f4009edb258';
CREATE TRIGGER pgtrigger_no_truncate_cc467 BEFORE TRUNCATE ON public.liquidation_repossession FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_cc467();
COMMENT ON TRIGGER pgtrigger_no_truncate_cc467 ON public.liquidation_repossession IS '9443f4071d36bb8325880ce19a3edba90b41f6f8';
CREATE TRIGGER pgtrigger_no_truncate_cfd46 BEFORE TRUNCATE ON public.billing_payment FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_cfd46();
COMMENT ON TRIGGER pgtrigger_no_truncate_cfd46 ON public.billing_payment IS '3046efa76f567cd07db343d3e7435aa11dd6486c';
CREATE TRIGGER pgtrigger_no_truncate_d1f89 BEFORE TRUNCATE ON public.auctions_clearingrun FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_d1f89();
COMMENT ON TRIGGER pgtrigger_no_truncate_d1f89 ON public.auctions_clearingrun IS 'e68d3b1c4b3c333b8e8e0cb64866dfdfe0c45e2a';
CREATE TRIGGER pgtrigger_no_truncate_d23b6 BEFORE TRUNCATE ON public.liquidation_outsideaward FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_d23b6();
COMMENT ON TRIGGER pgtrigger_no_truncate_d23b6 ON public.liquidation_outsideaward IS 'b4b4967a18d7997c61718fb03009d8bff410d441';
CREATE TRIGGER pgtrigger_no_truncate_d3a9e BEFORE TRUNCATE ON public.auctions_bid FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_d3a9e();
COMMENT ON TRIGGER pgtrigger_no_truncate_d3a9e ON public.auctions_bid IS '4c63bbf54528734acad255c3e03ca4b5f14551cc';
CREATE TRIGGER pgtrigger_no_truncate_d6c23 BEFORE TRUNCATE ON public.interest_distribution FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_d6c23();
COMMENT ON TRIGGER pgtrigger_no_truncate_d6c23 ON public.interest_distribution IS '4b1e4b99cfc66de921e04e68bcbc399c05defea1';
CREATE TRIGGER pgtrigger_no_truncate_d7d45 BEFORE TRUNCATE ON public.crr_point FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_d7d45();
COMMENT ON TRIGGER pgtrigger_no_truncate_d7d45 ON public.crr_point IS '15bf60dfeb1b92f3cb1b2b43fe28b4f2fd5568a8';
CREATE TRIGGER pgtrigger_no_truncate_dc929 BEFORE TRUNCATE ON public.banking_accountmapping FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_dc929();
COMMENT ON TRIGGER pgtrigger_no_truncate_dc929 ON public.banking_accountmapping IS '15f90f81246df3ff6aaf3b751d9edd8144b34aaa';
CREATE TRIGGER pgtrigger_no_truncate_dea46 BEFORE TRUNCATE ON public.energy_determinantbatch FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_dea46();
COMMENT ON TRIGGER pgtrigger_no_truncate_dea46 ON public.energy_determinantbatch IS 'c3c058f4c8611367639f7856eff2bf6c7d4c11b7';
CREATE TRIGGER pgtrigger_no_truncate_e0b2d BEFORE TRUNCATE ON public.collateral_cashinterest FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_e0b2d();
COMMENT ON TRIGGER pgtrigger_no_truncate_e0b2d ON public.collateral_cashinterest IS '828e641c875c336b1a91e133a34f47afa1f3817f';
CREATE TRIGGER pgtrigger_no_truncate_e4604 BEFORE TRUNCATE ON public.defaults_fundentry FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_e4604();
COMMENT ON TRIGGER pgtrigger_no_truncate_e4604 ON public.defaults_fundentry IS 'fd5c511db98edea040ba0f2652cc5bb8e6c7b2c1';
CREATE TRIGGER pgtrigger_no_truncate_e766a BEFORE TRUNCATE ON public.defaults_upliftset FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_e766a();
COMMENT ON TRIGGER pgtrigger_no_truncate_e766a ON public.defaults_upliftset IS 'b7027b40877d8a609a3ff8d70e5b4eb4f79d4b54';
CREATE TRIGGER pgtrigger_no_truncate_e8194 BEFORE TRUNCATE ON public.congestion_shortfallcharge FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_e8194();
COMMENT ON TRIGGER pgtrigger_no_truncate_e8194 ON public.congestion_shortfallcharge IS '04d0d1c00df4ba1fa078d93ee979936a73cf6e6f';
CREATE TRIGGER pgtrigger_no_truncate_e8830 BEFORE TRUNCATE ON public.interest_total FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_e8830();
COMMENT ON TRIGGER pgtrigger_no_truncate_e8830 ON public.interest_total IS 'f731779f970f56db6e2ce7495164f85feada4b26';
CREATE TRIGGER pgtrigger_no_truncate_e96f1 BEFORE TRUNCATE ON public.crr_pack FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_e96f1();
COMMENT ON TRIGGER pgtrigger_no_truncate_e96f1 ON public.crr_pack IS 'f693a50a22b009f760ca33b2a167621ddbe4a42b';
CREATE TRIGGER pgtrigger_no_truncate_ede68 BEFORE TRUNCATE ON public.ledger_account FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_ede68();
COMMENT ON TRIGGER pgtrigger_no_truncate_ede68 ON public.ledger_account IS '6e20b3e74d03950e97b3799b9d14710a70a3aef8';
CREATE TRIGGER pgtrigger_no_truncate_f1f35 BEFORE TRUNCATE ON public.crr_auctionpricesheet FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_f1f35();
COMMENT ON TRIGGER pgtrigger_no_truncate_f1f35 ON public.crr_auctionpricesheet IS '58b93a70b3a023eb348c9c51cd0164683e91a6af';
CREATE TRIGGER pgtrigger_no_truncate_f24f2 BEFORE TRUNCATE ON public.moving_openingbalance FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_f24f2();
COMMENT ON TRIGGER pgtrigger_no_truncate_f24f2 ON public.moving_openingbalance IS '1d588e412e6b9faf416aa615b29bf4e1f99db51c';
CREATE TRIGGER pgtrigger_no_truncate_f58da BEFORE TRUNCATE ON public.disputes_heldprices FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_f58da();
COMMENT ON TRIGGER pgtrigger_no_truncate_f58da ON public.disputes_heldprices IS 'dda802d21cf075b794c9a96b40a3d5412dbe9905';
CREATE TRIGGER pgtrigger_no_truncate_fb709 BEFORE TRUNCATE ON public.banking_paymentrun FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_fb709();
COMMENT ON TRIGGER pgtrigger_no_truncate_fb709 ON public.banking_paymentrun IS '4aa58f133175376b4a7b846168ecf947536e2035';
CREATE TRIGGER pgtrigger_no_truncate_feee2 BEFORE TRUNCATE ON public.defaults_charge FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_no_truncate_feee2();
COMMENT ON TRIGGER pgtrigger_no_truncate_feee2 ON public.defaults_charge IS '7277a36d34b99e703dac9a209404546e38127d11';
CREATE TRIGGER pgtrigger_numbered_once_478b1 BEFORE UPDATE ON public.notices_event FOR EACH ROW WHEN ((old.id > 0)) EXECUTE FUNCTION public.pgtrigger_numbered_once_478b1();
COMMENT ON TRIGGER pgtrigger_numbered_once_478b1 ON public.notices_event IS 'b2cfcf6cdac9308e9d678233ca7ea078256081b9';
CREATE TRIGGER pgtrigger_original_kept_2aa47 BEFORE UPDATE ON public.downloads_download FOR EACH ROW WHEN (((old.content IS NOT NULL) AND (old.content IS DISTINCT FROM new.content))) EXECUTE FUNCTION public.pgtrigger_original_kept_2aa47();
COMMENT ON TRIGGER pgtrigger_original_kept_2aa47 ON public.downloads_download IS '5a65ebac0d225f8d147c3b4e25faad9739fa6a81';
CREATE TRIGGER pgtrigger_outdates_closing_balances_a55f9 AFTER INSERT ON public.ledger_journal REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.pgtrigger_outdates_closing_balances_a55f9();
COMMENT ON TRIGGER pgtrigger_outdates_closing_balances_a55f9 ON public.ledger_journal IS '41abc2fad1312ec17c9da7724280908cb6c9c44c';
CREATE TRIGGER pgtrigger_set_once_339be BEFORE UPDATE ON public.billing_item FOR EACH ROW WHEN ((old.invoice_id IS NOT NULL)) EXECUTE FUNCTION public.pgtrigger_set_once_339be();
COMMENT ON TRIGGER pgtrigger_set_once_339be ON public.billing_item IS 'cf28aced3b25b42969e6a769055bbf01227e3b56';
CREATE TRIGGER pgtrigger_set_once_e938e BEFORE UPDATE ON public.interest_interestcharge FOR EACH ROW WHEN ((old.amount IS NOT NULL)) EXECUTE FUNCTION public.pgtrigger_set_once_e938e();
COMMENT ON TRIGGER pgtrigger_set_once_e938e ON public.interest_interestcharge IS '54aa651a5fe537b9ce1ae4ec796d797f9db0c829';
CREATE TRIGGER pgtrigger_stays_cancelled_d6d43 BEFORE UPDATE ON public.billing_item FOR EACH ROW WHEN ((old.cancelled IS NOT NULL)) EXECUTE FUNCTION public.pgtrigger_stays_cancelled_d6d43();
COMMENT ON TRIGGER pgtrigger_stays_cancelled_d6d43 ON public.billing_item IS 'fddf7600f9fee5cabe38e71c7ea066ca76178407';
ALTER TABLE ONLY public.access_custody
    ADD CONSTRAINT access_custody_confirmed_by_id_d27d7cb3_fk_auth_user_id FOREIGN KEY (confirmed_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_custody
    ADD CONSTRAINT access_custody_custodian_id_9002fe3e_fk_auth_user_id FOREIGN KEY (custodian_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_custody
    ADD CONSTRAINT access_custody_user_id_59489690_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_grant
    ADD CONSTRAINT access_grant_counter_party_id_49eafb05_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_grant
    ADD CONSTRAINT access_grant_user_id_d8a84bc9_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_identity
    ADD CONSTRAINT access_identity_user_id_929256b7_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_onetimekey
    ADD CONSTRAINT access_onetimekey_user_id_df6611bd_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_proposal
    ADD CONSTRAINT access_proposal_decided_by_id_537c230e_fk_auth_user_id FOREIGN KEY (decided_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_proposal
    ADD CONSTRAINT access_proposal_market_id_50ead5d5_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_proposal
    ADD CONSTRAINT access_proposal_proposed_by_id_3aef31b4_fk_auth_user_id FOREIGN KEY (proposed_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.access_replay
    ADD CONSTRAINT access_replay_user_id_2292f09a_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_auction
    ADD CONSTRAINT auctions_auction_market_id_c4a47662_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_auctionlimit
    ADD CONSTRAINT auctions_auctionlimi_auction_id_e74a76ce_fk_auctions_ FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_auctionlimit
    ADD CONSTRAINT auctions_auctionlimi_counter_party_id_05cd33bb_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_awardbill
    ADD CONSTRAINT auctions_awardbill_auction_id_4c447252_fk_auctions_auction_id FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_awardbill
    ADD CONSTRAINT auctions_awardbill_batch_id_32a59ede_fk_crr_batch_id FOREIGN KEY (batch_id) REFERENCES public.crr_batch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_awardbill
    ADD CONSTRAINT auctions_awardbill_item_id_9f934e16_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_awardbill
    ADD CONSTRAINT auctions_awardbill_participant_id_de9cd1dd_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_bindingconstraint
    ADD CONSTRAINT auctions_bindingcons_auction_id_7df7ad27_fk_auctions_ FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_clearingrun
    ADD CONSTRAINT auctions_clearingrun_auction_id_90d5b338_fk_auctions_auction_id FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_constraint
    ADD CONSTRAINT auctions_constraint_auction_id_d6796103_fk_auctions_auction_id FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_constraint
    ADD CONSTRAINT auctions_constraint_market_id_7a70be5a_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_gridtable
    ADD CONSTRAINT auctions_gridtable_auction_id_3d824c36_fk_auctions_auction_id FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_gridtable
    ADD CONSTRAINT auctions_gridtable_market_id_446de3e0_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_limitrequest
    ADD CONSTRAINT auctions_limitreques_auction_id_c434b2b4_fk_auctions_ FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_limitrequest
    ADD CONSTRAINT auctions_limitreques_counter_party_id_6eb2d37e_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_posting
    ADD CONSTRAINT auctions_posting_auction_id_9a480f3e_fk_auctions_auction_id FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_posting
    ADD CONSTRAINT auctions_posting_batch_id_24c4a0d0_fk_crr_batch_id FOREIGN KEY (batch_id) REFERENCES public.crr_batch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_shiftfactors
    ADD CONSTRAINT auctions_shiftfactor_auction_id_ae7568b1_fk_auctions_ FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auctions_shiftfactors
    ADD CONSTRAINT auctions_shiftfactors_market_id_897c54a2_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auth_group_permissions
    ADD CONSTRAINT auth_group_permissio_permission_id_84c5c92e_fk_auth_perm FOREIGN KEY (permission_id) REFERENCES public.auth_permission(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auth_group_permissions
    ADD CONSTRAINT auth_group_permissions_group_id_b120cbf9_fk_auth_group_id FOREIGN KEY (group_id) REFERENCES public.auth_group(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auth_permission
    ADD CONSTRAINT auth_permission_content_type_id_2f476e4b_fk_django_co FOREIGN KEY (content_type_id) REFERENCES public.django_content_type(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auth_user_groups
    ADD CONSTRAINT auth_user_groups_group_id_97559544_fk_auth_group_id FOREIGN KEY (group_id) REFERENCES public.auth_group(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auth_user_groups
    ADD CONSTRAINT auth_user_groups_user_id_6a12ed8b_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auth_user_user_permissions
    ADD CONSTRAINT auth_user_user_permi_permission_id_1fbb5f2c_fk_auth_perm FOREIGN KEY (permission_id) REFERENCES public.auth_permission(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.auth_user_user_permissions
    ADD CONSTRAINT auth_user_user_permissions_user_id_a95ead1b_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.axes_accessattemptexpiration
    ADD CONSTRAINT axes_accessattemptex_access_attempt_id_6b73a47a_fk_axes_acce FOREIGN KEY (access_attempt_id) REFERENCES public.axes_accessattempt(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_accountmapping
    ADD CONSTRAINT banking_accountmappi_participant_id_2af40e10_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_accountmapping
    ADD CONSTRAINT banking_accountmapping_market_id_e8cad6a2_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_accrual
    ADD CONSTRAINT banking_accrual_month_end_id_73738c32_fk_banking_monthend_id FOREIGN KEY (month_end_id) REFERENCES public.banking_monthend(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_accrual
    ADD CONSTRAINT banking_accrual_participant_id_14917a06_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankdetails
    ADD CONSTRAINT banking_bankdetails_market_id_6f6b08a0_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankdetails
    ADD CONSTRAINT banking_bankdetails_participant_id_07500ed3_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankentry
    ADD CONSTRAINT banking_bankentry_market_id_277c0159_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankentry
    ADD CONSTRAINT banking_bankentry_participant_id_0f0f446c_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankentry
    ADD CONSTRAINT banking_bankentry_settled_as_id_a94195a2_fk_banking_b FOREIGN KEY (settled_as_id) REFERENCES public.banking_bankentry(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankentry
    ADD CONSTRAINT banking_bankentry_statement_id_525ccf57_fk_banking_b FOREIGN KEY (statement_id) REFERENCES public.banking_bankstatement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_entry_id_ad2d3425_fk_banking_bankentry_id FOREIGN KEY (entry_id) REFERENCES public.banking_bankentry(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_journal_id_6e510425_fk_ledger_journal_id FOREIGN KEY (journal_id) REFERENCES public.ledger_journal(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_market_id_52583e32_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_movement_id_1653d8d3_fk_billing_c FOREIGN KEY (movement_id) REFERENCES public.billing_collateralmovement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_other_entry_id_fa51aebd_fk_banking_b FOREIGN KEY (other_entry_id) REFERENCES public.banking_bankentry(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_payment_id_7d6dd3dd_fk_billing_payment_id FOREIGN KEY (payment_id) REFERENCES public.billing_payment(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankmatch
    ADD CONSTRAINT banking_bankmatch_wire_id_53cd7f6c_fk_banking_wire_id FOREIGN KEY (wire_id) REFERENCES public.banking_wire(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_bankstatement
    ADD CONSTRAINT banking_bankstatement_market_id_f06cf59a_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_monthend
    ADD CONSTRAINT banking_monthend_market_id_d05758d6_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_operatordetails
    ADD CONSTRAINT banking_operatordetails_market_id_ada8416b_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_paymentrun
    ADD CONSTRAINT banking_paymentrun_approved_by_id_612c3b42_fk_auth_user_id FOREIGN KEY (approved_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_paymentrun
    ADD CONSTRAINT banking_paymentrun_market_id_fd24dbae_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_paymentrun
    ADD CONSTRAINT banking_paymentrun_requested_by_id_fc956e53_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wire
    ADD CONSTRAINT banking_wire_counter_party_id_0f36d1a2_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wire
    ADD CONSTRAINT banking_wire_details_id_245e9eb7_fk_banking_bankdetails_id FOREIGN KEY (details_id) REFERENCES public.banking_bankdetails(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wire
    ADD CONSTRAINT banking_wire_market_id_ef59522b_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wire
    ADD CONSTRAINT banking_wire_participant_id_63bd4a2b_fk_markets_participant_id FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wire
    ADD CONSTRAINT banking_wire_resent_in_id_e03de2c2_fk_banking_wire_id FOREIGN KEY (resent_in_id) REFERENCES public.banking_wire(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wire
    ADD CONSTRAINT banking_wire_run_id_74ee02b2_fk_banking_paymentrun_id FOREIGN KEY (run_id) REFERENCES public.banking_paymentrun(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wireline
    ADD CONSTRAINT banking_wireline_first_in_id_d2e0c176_fk_banking_wire_id FOREIGN KEY (first_in_id) REFERENCES public.banking_wire(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wireline
    ADD CONSTRAINT banking_wireline_invoice_id_f30e8f6b_fk_billing_invoice_id FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wireline
    ADD CONSTRAINT banking_wireline_journal_id_ed4c7a30_fk_ledger_journal_id FOREIGN KEY (journal_id) REFERENCES public.ledger_journal(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.banking_wireline
    ADD CONSTRAINT banking_wireline_wire_id_7e55640d_fk_banking_wire_id FOREIGN KEY (wire_id) REFERENCES public.banking_wire(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_application
    ADD CONSTRAINT billing_application_correction_id_c5a33fad_fk_billing_c FOREIGN KEY (correction_id) REFERENCES public.billing_correction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_application
    ADD CONSTRAINT billing_application_invoice_id_9762b8a8_fk_billing_invoice_id FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_application
    ADD CONSTRAINT billing_application_market_id_269787aa_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_application
    ADD CONSTRAINT billing_application_payment_id_47dc2f1f_fk_billing_payment_id FOREIGN KEY (payment_id) REFERENCES public.billing_payment(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_application
    ADD CONSTRAINT billing_application_reverses_id_9a9d454a_fk_billing_a FOREIGN KEY (reverses_id) REFERENCES public.billing_application(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_collateralmovement
    ADD CONSTRAINT billing_collateralmo_counter_party_id_63b2dd78_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_collateralmovement
    ADD CONSTRAINT billing_collateralmo_inbox_entry_id_223e17b6_fk_jobs_inbo FOREIGN KEY (inbox_entry_id) REFERENCES public.jobs_inboxentry(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_collateralmovement
    ADD CONSTRAINT billing_collateralmo_market_id_0c4c3e71_fk_markets_m FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_collateralmovement
    ADD CONSTRAINT billing_collateralmo_reversed_by_id_0f3fc790_fk_billing_c FOREIGN KEY (reversed_by_id) REFERENCES public.billing_correction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_correction
    ADD CONSTRAINT billing_correction_approved_by_id_3d73dfce_fk_auth_user_id FOREIGN KEY (approved_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_correction
    ADD CONSTRAINT billing_correction_counter_party_id_9604639c_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_correction
    ADD CONSTRAINT billing_correction_market_id_b14bd31b_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_correction
    ADD CONSTRAINT billing_correction_requested_by_id_2934cedd_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_cycle
    ADD CONSTRAINT billing_cycle_market_id_bb285e5d_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_invoice
    ADD CONSTRAINT billing_invoice_cycle_id_fbff9d3c_fk_billing_cycle_id FOREIGN KEY (cycle_id) REFERENCES public.billing_cycle(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_invoice
    ADD CONSTRAINT billing_invoice_market_id_bcc2a037_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_invoice
    ADD CONSTRAINT billing_invoice_participant_id_7892160a_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_invoicecounter
    ADD CONSTRAINT billing_invoicecounter_market_id_7c112d27_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_item
    ADD CONSTRAINT billing_item_corrects_id_ad47fe0f_fk_billing_item_id FOREIGN KEY (corrects_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_item
    ADD CONSTRAINT billing_item_invoice_id_c917c4ef_fk_billing_invoice_id FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_item
    ADD CONSTRAINT billing_item_market_id_25e5600d_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_item
    ADD CONSTRAINT billing_item_participant_id_6e9bbbc3_fk_markets_participant_id FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_manualjournal
    ADD CONSTRAINT billing_manualjournal_approved_by_id_c8500b5c_fk_auth_user_id FOREIGN KEY (approved_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_manualjournal
    ADD CONSTRAINT billing_manualjournal_market_id_f887d243_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_manualjournal
    ADD CONSTRAINT billing_manualjournal_requested_by_id_c9fef393_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_miscellaneouscharge
    ADD CONSTRAINT billing_miscellaneou_approved_by_id_b644d3d7_fk_auth_user FOREIGN KEY (approved_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_miscellaneouscharge
    ADD CONSTRAINT billing_miscellaneou_market_id_48a2172d_fk_markets_m FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_miscellaneouscharge
    ADD CONSTRAINT billing_miscellaneou_participant_id_bbb45ee5_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_miscellaneouscharge
    ADD CONSTRAINT billing_miscellaneou_requested_by_id_9ba778c8_fk_auth_user FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_miscellaneouscharge
    ADD CONSTRAINT billing_miscellaneouscharge_item_id_0b77d95a_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_payment
    ADD CONSTRAINT billing_payment_inbox_entry_id_dc5d5331_fk_jobs_inboxentry_id FOREIGN KEY (inbox_entry_id) REFERENCES public.jobs_inboxentry(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_payment
    ADD CONSTRAINT billing_payment_market_id_92359b25_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_payment
    ADD CONSTRAINT billing_payment_participant_id_496564ff_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_payment
    ADD CONSTRAINT billing_payment_reversed_by_id_30780dcf_fk_billing_c FOREIGN KEY (reversed_by_id) REFERENCES public.billing_correction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT billing_statement_approved_by_id_c8f8c50d_fk_auth_user_id FOREIGN KEY (approved_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT billing_statement_item_id_8b75c319_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT billing_statement_market_id_e78dcd52_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT billing_statement_participant_id_bf66a73a_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_statement
    ADD CONSTRAINT billing_statement_requested_by_id_590ee4c5_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.billing_statementline
    ADD CONSTRAINT billing_statementlin_statement_id_55057473_fk_billing_s FOREIGN KEY (statement_id) REFERENCES public.billing_statement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_amendment
    ADD CONSTRAINT collateral_amendment_earlier_issuer_id_b5061691_fk_collatera FOREIGN KEY (earlier_issuer_id) REFERENCES public.collateral_issuer(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_amendment
    ADD CONSTRAINT collateral_amendment_instrument_id_0482610e_fk_collatera FOREIGN KEY (instrument_id) REFERENCES public.collateral_instrument(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_amendment
    ADD CONSTRAINT collateral_amendment_issuer_id_cd8e9e88_fk_collateral_issuer_id FOREIGN KEY (issuer_id) REFERENCES public.collateral_issuer(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_amendment
    ADD CONSTRAINT collateral_amendment_market_id_408722dc_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_amendment
    ADD CONSTRAINT collateral_amendment_movement_id_c20c16c2_fk_billing_c FOREIGN KEY (movement_id) REFERENCES public.billing_collateralmovement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_amendment
    ADD CONSTRAINT collateral_amendment_reversed_by_id_84c73008_fk_billing_c FOREIGN KEY (reversed_by_id) REFERENCES public.billing_correction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_cashinterest
    ADD CONSTRAINT collateral_cashinter_counter_party_id_f8bd80c8_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_cashinterest
    ADD CONSTRAINT collateral_cashinterest_market_id_a9575c35_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_cashyield
    ADD CONSTRAINT collateral_cashyield_market_id_a83d0260_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrumententry
    ADD CONSTRAINT collateral_instrumen_amendment_id_8037b00e_fk_collatera FOREIGN KEY (amendment_id) REFERENCES public.collateral_amendment(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrumententry
    ADD CONSTRAINT collateral_instrumen_application_id_33691e31_fk_billing_a FOREIGN KEY (application_id) REFERENCES public.billing_application(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrumententry
    ADD CONSTRAINT collateral_instrumen_correction_id_316fe4b4_fk_billing_c FOREIGN KEY (correction_id) REFERENCES public.billing_correction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrument
    ADD CONSTRAINT collateral_instrumen_counter_party_id_2cdfb0de_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrumententry
    ADD CONSTRAINT collateral_instrumen_instrument_id_afd40916_fk_collatera FOREIGN KEY (instrument_id) REFERENCES public.collateral_instrument(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrument
    ADD CONSTRAINT collateral_instrumen_issuer_id_1223907c_fk_collatera FOREIGN KEY (issuer_id) REFERENCES public.collateral_issuer(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrumententry
    ADD CONSTRAINT collateral_instrumen_movement_id_b5bd52ca_fk_billing_c FOREIGN KEY (movement_id) REFERENCES public.billing_collateralmovement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrument
    ADD CONSTRAINT collateral_instrumen_posting_id_ca7c717b_fk_billing_c FOREIGN KEY (posting_id) REFERENCES public.billing_collateralmovement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrument
    ADD CONSTRAINT collateral_instrumen_replaces_id_bc2e683b_fk_collatera FOREIGN KEY (replaces_id) REFERENCES public.collateral_instrument(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_instrument
    ADD CONSTRAINT collateral_instrument_market_id_a100d3a5_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_issuer
    ADD CONSTRAINT collateral_issuer_market_id_1beb0106_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.collateral_rating
    ADD CONSTRAINT collateral_rating_issuer_id_f10c30b8_fk_collateral_issuer_id FOREIGN KEY (issuer_id) REFERENCES public.collateral_issuer(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_constraintday
    ADD CONSTRAINT congestion_constrain_market_id_271cdc41_fk_markets_m FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_distribution
    ADD CONSTRAINT congestion_distribution_market_id_4488f0a1_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_fuelprice
    ADD CONSTRAINT congestion_fuelprice_market_id_69c1b037_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_noderesource
    ADD CONSTRAINT congestion_noderesource_market_id_47319a21_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_noderesource
    ADD CONSTRAINT congestion_noderesource_point_id_823fd22b_fk_crr_point_id FOREIGN KEY (point_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_pointzone
    ADD CONSTRAINT congestion_pointzone_market_id_492cbae7_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_pointzone
    ADD CONSTRAINT congestion_pointzone_point_id_b0356581_fk_crr_point_id FOREIGN KEY (point_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_pool
    ADD CONSTRAINT congestion_pool_market_id_068fc743_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_pool
    ADD CONSTRAINT congestion_pool_participant_id_429685f0_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_preassigned
    ADD CONSTRAINT congestion_preassign_owner_id_b14fd090_fk_markets_p FOREIGN KEY (owner_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_preassigned
    ADD CONSTRAINT congestion_preassigned_item_id_2be6680e_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_preassigned
    ADD CONSTRAINT congestion_preassigned_market_id_d11633c1_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_rentday
    ADD CONSTRAINT congestion_rentday_market_id_aa5c977c_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_share
    ADD CONSTRAINT congestion_share_distribution_id_b16cd184_fk_congestio FOREIGN KEY (distribution_id) REFERENCES public.congestion_distribution(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_share
    ADD CONSTRAINT congestion_share_participant_id_0164e660_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_shortfallcharge
    ADD CONSTRAINT congestion_shortfall_market_id_14f41af8_fk_markets_m FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.congestion_shortfallcharge
    ADD CONSTRAINT congestion_shortfall_participant_id_cd1bcd90_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_call
    ADD CONSTRAINT credit_call_counter_party_id_e8eda691_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_call
    ADD CONSTRAINT credit_call_market_id_2a80de82_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_call
    ADD CONSTRAINT credit_call_result_id_949f0b2a_fk_credit_result_id FOREIGN KEY (result_id) REFERENCES public.credit_result(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_creditwarning
    ADD CONSTRAINT credit_creditwarning_counter_party_id_9de3548f_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_creditwarning
    ADD CONSTRAINT credit_creditwarning_market_id_24c351be_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_creditwarning
    ADD CONSTRAINT credit_creditwarning_result_id_c115abed_fk_credit_result_id FOREIGN KEY (result_id) REFERENCES public.credit_result(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_dailymeans
    ADD CONSTRAINT credit_dailymeans_market_id_63d2fc9c_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_daysums
    ADD CONSTRAINT credit_daysums_market_id_ca42d34c_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_estimate
    ADD CONSTRAINT credit_estimate_counter_party_id_70d46293_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_estimate
    ADD CONSTRAINT credit_estimate_market_id_8d20e073_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_futuresmark
    ADD CONSTRAINT credit_futuresmark_market_id_634fd37a_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_input
    ADD CONSTRAINT credit_input_counter_party_id_e20025b3_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_input
    ADD CONSTRAINT credit_input_market_id_be074928_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_operatorfigure
    ADD CONSTRAINT credit_operatorfigur_counter_party_id_667e3b06_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_operatorfigure
    ADD CONSTRAINT credit_operatorfigure_market_id_1475b453_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_operatorinvoice
    ADD CONSTRAINT credit_operatorinvoi_participant_id_d791b6c3_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_operatorinvoice
    ADD CONSTRAINT credit_operatorinvoice_market_id_eb01bb14_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_postedadder
    ADD CONSTRAINT credit_postedadder_market_id_c4ea03cb_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_postedadder
    ADD CONSTRAINT credit_postedadder_sink_id_68e8c12f_fk_crr_point_id FOREIGN KEY (sink_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_postedadder
    ADD CONSTRAINT credit_postedadder_source_id_f6c16374_fk_crr_point_id FOREIGN KEY (source_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_proxy
    ADD CONSTRAINT credit_proxy_market_id_74175abf_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_proxy
    ADD CONSTRAINT credit_proxy_point_id_1a46e3e4_fk_crr_point_id FOREIGN KEY (point_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_proxy
    ADD CONSTRAINT credit_proxy_proxy_id_c21568b4_fk_crr_point_id FOREIGN KEY (proxy_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_recalculation
    ADD CONSTRAINT credit_recalculation_counter_party_id_5601f92c_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_recalculation
    ADD CONSTRAINT credit_recalculation_market_id_c3fd4f8c_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_result
    ADD CONSTRAINT credit_result_counter_party_id_4bb75e4c_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_result
    ADD CONSTRAINT credit_result_market_id_8d6e361d_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_result
    ADD CONSTRAINT credit_result_run_id_2a71ffe8_fk_credit_run_id FOREIGN KEY (run_id) REFERENCES public.credit_run(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.credit_run
    ADD CONSTRAINT credit_run_market_id_0ad5e9b1_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_auctionpricesheet
    ADD CONSTRAINT crr_auctionpricesheet_batch_id_6d22d12b_fk_crr_batch_id FOREIGN KEY (batch_id) REFERENCES public.crr_batch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_baseloading
    ADD CONSTRAINT crr_baseloading_batch_id_c4da5e2b_fk_crr_batch_id FOREIGN KEY (batch_id) REFERENCES public.crr_batch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_batch
    ADD CONSTRAINT crr_batch_market_id_f5d75e00_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_damoutage
    ADD CONSTRAINT crr_damoutage_market_id_6406562f_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_ownership
    ADD CONSTRAINT crr_ownership_batch_id_2b6ad58c_fk_crr_batch_id FOREIGN KEY (batch_id) REFERENCES public.crr_batch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_ownership
    ADD CONSTRAINT crr_ownership_participant_id_ee01a5dd_fk_markets_participant_id FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_pack
    ADD CONSTRAINT crr_pack_batch_id_f1231575_fk_crr_batch_id FOREIGN KEY (batch_id) REFERENCES public.crr_batch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_pack
    ADD CONSTRAINT crr_pack_owner_id_e43ce4a5_fk_markets_participant_id FOREIGN KEY (owner_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_point
    ADD CONSTRAINT crr_point_market_id_a57b3585_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_pointtype
    ADD CONSTRAINT crr_pointtype_market_id_98953909_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_pointtype
    ADD CONSTRAINT crr_pointtype_point_id_236bcdb8_fk_crr_point_id FOREIGN KEY (point_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_pricecorrection
    ADD CONSTRAINT crr_pricecorrection_market_id_1c814fa3_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_pricecorrection
    ADD CONSTRAINT crr_pricecorrection_point_id_3c282b26_fk_crr_point_id FOREIGN KEY (point_id) REFERENCES public.crr_point(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_priceday
    ADD CONSTRAINT crr_priceday_market_id_8dbb3f1d_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_settledday
    ADD CONSTRAINT crr_settledday_market_id_24947f53_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_settlement
    ADD CONSTRAINT crr_settlement_market_id_b7079d02_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.crr_settlement
    ADD CONSTRAINT crr_settlement_participant_id_bc38c6fe_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_activity
    ADD CONSTRAINT defaults_activity_market_id_0ffb99b8_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_activity
    ADD CONSTRAINT defaults_activity_participant_id_b37ef776_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_breach
    ADD CONSTRAINT defaults_breach_counter_party_id_06352c1f_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_breach
    ADD CONSTRAINT defaults_breach_market_id_070e4ce9_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_case
    ADD CONSTRAINT defaults_case_counter_party_id_76586801_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_case
    ADD CONSTRAINT defaults_case_market_id_c4c24d25_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_charge
    ADD CONSTRAINT defaults_charge_item_id_313f0596_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_charge
    ADD CONSTRAINT defaults_charge_levy_id_02db5b19_fk_defaults_levy_id FOREIGN KEY (levy_id) REFERENCES public.defaults_levy(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_charge
    ADD CONSTRAINT defaults_charge_participant_id_ad7000bc_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_claim
    ADD CONSTRAINT defaults_claim_debt_id_206a8f0e_fk_defaults_debt_id FOREIGN KEY (debt_id) REFERENCES public.defaults_debt(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_claim
    ADD CONSTRAINT defaults_claim_levy_id_f2d55180_fk_defaults_levy_id FOREIGN KEY (levy_id) REFERENCES public.defaults_levy(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_claim
    ADD CONSTRAINT defaults_claim_origin_id_16dbb8da_fk_defaults_case_id FOREIGN KEY (origin_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_claim
    ADD CONSTRAINT defaults_claim_shortfall_id_24aca13b_fk_defaults_shortfall_id FOREIGN KEY (shortfall_id) REFERENCES public.defaults_shortfall(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_cut
    ADD CONSTRAINT defaults_cut_invoice_id_8cb5effe_fk_billing_invoice_id FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_cut
    ADD CONSTRAINT defaults_cut_shortfall_id_f1c8770a_fk_defaults_shortfall_id FOREIGN KEY (shortfall_id) REFERENCES public.defaults_shortfall(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_debt
    ADD CONSTRAINT defaults_debt_breach_id_ccfdbb38_fk_defaults_breach_id FOREIGN KEY (breach_id) REFERENCES public.defaults_breach(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_debt
    ADD CONSTRAINT defaults_debt_case_id_6e40aa8c_fk_defaults_case_id FOREIGN KEY (case_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_debt
    ADD CONSTRAINT defaults_debt_invoice_id_f4deada1_fk_billing_invoice_id FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_declaration
    ADD CONSTRAINT defaults_declaration_case_id_83818a64_fk_defaults_case_id FOREIGN KEY (case_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_declaration
    ADD CONSTRAINT defaults_declaration_counter_party_id_7f5913a9_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_declaration
    ADD CONSTRAINT defaults_declaration_market_id_24dbf770_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_event
    ADD CONSTRAINT defaults_event_case_id_eb04ac32_fk_defaults_case_id FOREIGN KEY (case_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_funddeposit
    ADD CONSTRAINT defaults_funddeposit_market_id_646a071c_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_funddeposit
    ADD CONSTRAINT defaults_funddeposit_participant_id_2d500295_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_fundentry
    ADD CONSTRAINT defaults_fundentry_debt_id_cfee4b63_fk_defaults_debt_id FOREIGN KEY (debt_id) REFERENCES public.defaults_debt(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_fundentry
    ADD CONSTRAINT defaults_fundentry_market_id_1b0f9963_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_fundentry
    ADD CONSTRAINT defaults_fundentry_participant_id_5b0e4dab_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_instalment
    ADD CONSTRAINT defaults_instalment_plan_id_caeebf84_fk_defaults_plan_id FOREIGN KEY (plan_id) REFERENCES public.defaults_plan(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_levy
    ADD CONSTRAINT defaults_levy_case_id_dccf0a6a_fk_defaults_case_id FOREIGN KEY (case_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_levy
    ADD CONSTRAINT defaults_levy_origin_id_f182666c_fk_defaults_case_id FOREIGN KEY (origin_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_levy
    ADD CONSTRAINT defaults_levy_uplift_set_id_9843cdaf_fk_defaults_upliftset_id FOREIGN KEY (uplift_set_id) REFERENCES public.defaults_upliftset(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_plan
    ADD CONSTRAINT defaults_plan_case_id_50004ec9_fk_defaults_case_id FOREIGN KEY (case_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_plan
    ADD CONSTRAINT defaults_plan_counter_party_id_82767ba6_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_plan
    ADD CONSTRAINT defaults_plan_market_id_8e3bc992_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_shortfall
    ADD CONSTRAINT defaults_shortfall_cycle_id_87c436b1_fk_billing_cycle_id FOREIGN KEY (cycle_id) REFERENCES public.billing_cycle(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_shortfall
    ADD CONSTRAINT defaults_shortfall_market_id_c7201862_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.defaults_upliftset
    ADD CONSTRAINT defaults_upliftset_market_id_021b0f49_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_dispute
    ADD CONSTRAINT disputes_dispute_invoice_id_df23b5d1_fk_billing_invoice_id FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_dispute
    ADD CONSTRAINT disputes_dispute_market_id_4201245b_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_dispute
    ADD CONSTRAINT disputes_dispute_participant_id_0c88b94f_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_disputedday
    ADD CONSTRAINT disputes_disputedday_dispute_id_2e216a9d_fk_disputes_dispute_id FOREIGN KEY (dispute_id) REFERENCES public.disputes_dispute(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_disputedday
    ADD CONSTRAINT disputes_disputedday_statement_id_9538d32a_fk_billing_s FOREIGN KEY (statement_id) REFERENCES public.billing_statement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_disputeevent
    ADD CONSTRAINT disputes_disputeeven_dispute_id_f1447918_fk_disputes_ FOREIGN KEY (dispute_id) REFERENCES public.disputes_dispute(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_evidence
    ADD CONSTRAINT disputes_evidence_dispute_id_7a038a46_fk_disputes_dispute_id FOREIGN KEY (dispute_id) REFERENCES public.disputes_dispute(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_heldprices
    ADD CONSTRAINT disputes_heldprices_market_id_8a5f8aef_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_marketnotice
    ADD CONSTRAINT disputes_marketnotice_market_id_9175ba3e_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_operatorstatement
    ADD CONSTRAINT disputes_operatorsta_market_id_ae1aef35_fk_markets_m FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_operatorstatement
    ADD CONSTRAINT disputes_operatorsta_participant_id_16a17d0d_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_readingerror
    ADD CONSTRAINT disputes_readingerro_batch_id_74683a42_fk_energy_de FOREIGN KEY (batch_id) REFERENCES public.energy_determinantbatch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_readingerror
    ADD CONSTRAINT disputes_readingerro_participant_id_23e55e55_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_readingerror
    ADD CONSTRAINT disputes_readingerror_market_id_9185a75b_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_remedy
    ADD CONSTRAINT disputes_remedy_charge_id_f98ae864_fk_billing_m FOREIGN KEY (charge_id) REFERENCES public.billing_miscellaneouscharge(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_remedy
    ADD CONSTRAINT disputes_remedy_day_id_99358011_fk_disputes_disputedday_id FOREIGN KEY (day_id) REFERENCES public.disputes_disputedday(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_remedy
    ADD CONSTRAINT disputes_remedy_dispute_id_373fa64b_fk_disputes_dispute_id FOREIGN KEY (dispute_id) REFERENCES public.disputes_dispute(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_remedy
    ADD CONSTRAINT disputes_remedy_invoice_id_08924fa4_fk_billing_invoice_id FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_remedy
    ADD CONSTRAINT disputes_remedy_market_id_273eceba_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_remedy
    ADD CONSTRAINT disputes_remedy_statement_id_efe3f214_fk_billing_statement_id FOREIGN KEY (statement_id) REFERENCES public.billing_statement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_statementerror
    ADD CONSTRAINT disputes_statementer_resettlement_id_af190c47_fk_billing_s FOREIGN KEY (resettlement_id) REFERENCES public.billing_statement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_statementerror
    ADD CONSTRAINT disputes_statementer_statement_id_60c6d11d_fk_billing_s FOREIGN KEY (statement_id) REFERENCES public.billing_statement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.disputes_statementerror
    ADD CONSTRAINT disputes_statementerror_market_id_7ee579f1_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.django_admin_log
    ADD CONSTRAINT django_admin_log_content_type_id_c4bce8eb_fk_django_co FOREIGN KEY (content_type_id) REFERENCES public.django_content_type(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.django_admin_log
    ADD CONSTRAINT django_admin_log_user_id_c564eba6_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.downloads_download
    ADD CONSTRAINT downloads_download_log_id_adb4558a_fk_files_importlog_id FOREIGN KEY (log_id) REFERENCES public.files_importlog(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.downloads_download
    ADD CONSTRAINT downloads_download_market_id_a3de3bbf_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.downloads_fetch
    ADD CONSTRAINT downloads_fetch_market_id_db117832_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_defaulter
    ADD CONSTRAINT drill_defaulter_counter_party_id_19f99302_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_defaulter
    ADD CONSTRAINT drill_defaulter_drill_id_3ddf3d38_fk_drill_drill_id FOREIGN KEY (drill_id) REFERENCES public.drill_drill(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_drill
    ADD CONSTRAINT drill_drill_job_id_f18c537d_fk_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs_job(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_drill
    ADD CONSTRAINT drill_drill_market_id_ed7164a0_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_drill
    ADD CONSTRAINT drill_drill_requested_by_id_24ea03e8_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_impact
    ADD CONSTRAINT drill_impact_counter_party_id_91e1eee9_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_impact
    ADD CONSTRAINT drill_impact_drill_id_7d65230b_fk_drill_drill_id FOREIGN KEY (drill_id) REFERENCES public.drill_drill(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_share
    ADD CONSTRAINT drill_share_drill_id_593fd5de_fk_drill_drill_id FOREIGN KEY (drill_id) REFERENCES public.drill_drill(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.drill_share
    ADD CONSTRAINT drill_share_participant_id_b46ac5d8_fk_markets_participant_id FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_computedstatement
    ADD CONSTRAINT energy_computedstate_participant_id_45b56d7e_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_computedstatement
    ADD CONSTRAINT energy_computedstate_statement_id_8a9af2c0_fk_billing_s FOREIGN KEY (statement_id) REFERENCES public.billing_statement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_computedstatement
    ADD CONSTRAINT energy_computedstatement_run_id_cfc0d4b6_fk_energy_energyrun_id FOREIGN KEY (run_id) REFERENCES public.energy_energyrun(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_determinant
    ADD CONSTRAINT energy_determinant_batch_id_0a5c3e12_fk_energy_de FOREIGN KEY (batch_id) REFERENCES public.energy_determinantbatch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_determinant
    ADD CONSTRAINT energy_determinant_market_id_0490d9a2_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_determinant
    ADD CONSTRAINT energy_determinant_participant_id_c04582d2_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_determinantbatch
    ADD CONSTRAINT energy_determinantbatch_market_id_119c3427_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_determinantday
    ADD CONSTRAINT energy_determinantday_market_id_54783937_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_energyrun
    ADD CONSTRAINT energy_energyrun_market_id_b02166df_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_importedline
    ADD CONSTRAINT energy_importedline_market_id_6bbf636c_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_importedline
    ADD CONSTRAINT energy_importedline_participant_id_95ae362c_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_importedline
    ADD CONSTRAINT energy_importedline_statement_id_c8f34357_fk_billing_s FOREIGN KEY (statement_id) REFERENCES public.billing_statement(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.energy_metercoverage
    ADD CONSTRAINT energy_metercoverage_market_id_e4a7f427_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_importfile
    ADD CONSTRAINT files_importfile_log_id_60869ec3_fk_files_importlog_id FOREIGN KEY (log_id) REFERENCES public.files_importlog(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_importlog
    ADD CONSTRAINT files_importlog_approved_by_id_092fae24_fk_auth_user_id FOREIGN KEY (approved_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_importlog
    ADD CONSTRAINT files_importlog_job_id_1235735e_fk_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs_job(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_importlog
    ADD CONSTRAINT files_importlog_market_id_a2869804_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_importlog
    ADD CONSTRAINT files_importlog_requested_by_id_c40fe5fa_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_reportrun
    ADD CONSTRAINT files_reportrun_counter_party_id_275a867a_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_reportrun
    ADD CONSTRAINT files_reportrun_job_id_605c4595_fk_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs_job(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_reportrun
    ADD CONSTRAINT files_reportrun_market_id_ab15e197_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.files_reportrun
    ADD CONSTRAINT files_reportrun_requested_by_id_e5c5bdcb_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecast
    ADD CONSTRAINT forecast_forecast_counter_party_id_75d83a18_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecast
    ADD CONSTRAINT forecast_forecast_job_id_4d2e73ac_fk_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs_job(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecast
    ADD CONSTRAINT forecast_forecast_market_id_87988e41_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecast
    ADD CONSTRAINT forecast_forecast_owner_id_fe16c142_fk_markets_counterparty_id FOREIGN KEY (owner_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecast
    ADD CONSTRAINT forecast_forecast_requested_by_id_192a810e_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecastday
    ADD CONSTRAINT forecast_forecastday_counter_party_id_02424552_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecastday
    ADD CONSTRAINT forecast_forecastday_forecast_id_cc9b175d_fk_forecast_ FOREIGN KEY (forecast_id) REFERENCES public.forecast_forecast(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_forecastday
    ADD CONSTRAINT forecast_forecastday_reader_id_8292ef93_fk_markets_c FOREIGN KEY (reader_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.forecast_scenariofile
    ADD CONSTRAINT forecast_scenariofil_forecast_id_5eb79d7b_fk_forecast_ FOREIGN KEY (forecast_id) REFERENCES public.forecast_forecast(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_distribution
    ADD CONSTRAINT interest_distribution_event_id_d83d5b4c_fk_interest_event_id FOREIGN KEY (event_id) REFERENCES public.interest_event(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_election
    ADD CONSTRAINT interest_election_event_id_6f5c3072_fk_interest_event_id FOREIGN KEY (event_id) REFERENCES public.interest_event(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_election
    ADD CONSTRAINT interest_election_participant_id_08a9acb8_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_event
    ADD CONSTRAINT interest_event_market_id_6e9b489a_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_fercrate
    ADD CONSTRAINT interest_fercrate_market_id_49289db1_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_interestcharge
    ADD CONSTRAINT interest_interestcha_invoice_id_6f8fd55c_fk_billing_i FOREIGN KEY (invoice_id) REFERENCES public.billing_invoice(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_interestcharge
    ADD CONSTRAINT interest_interestcha_participant_id_3a4df6d0_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_interestcharge
    ADD CONSTRAINT interest_interestcharge_item_id_e7121199_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_interestcharge
    ADD CONSTRAINT interest_interestcharge_market_id_c1c8efa7_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_line
    ADD CONSTRAINT interest_line_distribution_id_83772a54_fk_interest_ FOREIGN KEY (distribution_id) REFERENCES public.interest_distribution(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_line
    ADD CONSTRAINT interest_line_item_id_0fedf3f5_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_line
    ADD CONSTRAINT interest_line_participant_id_663408b9_fk_markets_participant_id FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_monthtotal
    ADD CONSTRAINT interest_monthtotal_market_id_374c39ef_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_monthtotal
    ADD CONSTRAINT interest_monthtotal_participant_id_629e52bb_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_total
    ADD CONSTRAINT interest_total_event_id_6a12c08e_fk_interest_event_id FOREIGN KEY (event_id) REFERENCES public.interest_event(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.interest_total
    ADD CONSTRAINT interest_total_participant_id_1fab5a6b_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_dayclose
    ADD CONSTRAINT jobs_dayclose_market_id_db6961cd_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_inboxentry
    ADD CONSTRAINT jobs_inboxentry_market_id_0279c36d_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_inboxentry
    ADD CONSTRAINT jobs_inboxentry_requested_by_id_61f6199b_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_job
    ADD CONSTRAINT jobs_job_counter_party_id_59fca2bf_fk_markets_counterparty_id FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_job
    ADD CONSTRAINT jobs_job_market_id_a4984361_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_job
    ADD CONSTRAINT jobs_job_parent_id_675bb714_fk_jobs_job_id FOREIGN KEY (parent_id) REFERENCES public.jobs_job(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_job
    ADD CONSTRAINT jobs_job_requested_by_id_b12e9296_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.jobs_stagedshard
    ADD CONSTRAINT jobs_stagedshard_close_id_8c987165_fk_jobs_dayclose_id FOREIGN KEY (close_id) REFERENCES public.jobs_dayclose(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.knox_authtoken
    ADD CONSTRAINT knox_authtoken_user_id_e5a5d899_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.ledger_account
    ADD CONSTRAINT ledger_account_market_id_ca0eebc9_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.ledger_closingbalance
    ADD CONSTRAINT ledger_closingbalance_account_id_341c2314_fk_ledger_account_id FOREIGN KEY (account_id) REFERENCES public.ledger_account(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.ledger_closingbalance
    ADD CONSTRAINT ledger_closingbalance_market_id_a15ccc40_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.ledger_entry
    ADD CONSTRAINT ledger_entry_account_id_e9f5e345_fk_ledger_account_id FOREIGN KEY (account_id) REFERENCES public.ledger_account(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.ledger_entry
    ADD CONSTRAINT ledger_entry_journal_id_a0887d66_fk_ledger_journal_id FOREIGN KEY (journal_id) REFERENCES public.ledger_journal(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.ledger_journal
    ADD CONSTRAINT ledger_journal_market_id_9a820ee0_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.ledger_journal
    ADD CONSTRAINT ledger_journal_reverses_id_7f8585e2_fk_ledger_journal_id FOREIGN KEY (reverses_id) REFERENCES public.ledger_journal(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_liquidation
    ADD CONSTRAINT liquidation_liquidation_case_id_6a9b6de7_fk_defaults_case_id FOREIGN KEY (case_id) REFERENCES public.defaults_case(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_liquidation
    ADD CONSTRAINT liquidation_liquidation_market_id_b1477e25_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_onetimeauction
    ADD CONSTRAINT liquidation_onetimea_liquidation_id_4157c613_fk_liquidati FOREIGN KEY (liquidation_id) REFERENCES public.liquidation_liquidation(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_onetimeauction
    ADD CONSTRAINT liquidation_onetimeauction_item_id_91024758_fk_billing_item_id FOREIGN KEY (item_id) REFERENCES public.billing_item(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_onetimebid
    ADD CONSTRAINT liquidation_onetimeb_auction_id_63d26f8d_fk_liquidati FOREIGN KEY (auction_id) REFERENCES public.liquidation_onetimeauction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_onetimebid
    ADD CONSTRAINT liquidation_onetimeb_declaration_id_ed9c9320_fk_defaults_ FOREIGN KEY (declaration_id) REFERENCES public.defaults_declaration(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_onetimebid
    ADD CONSTRAINT liquidation_onetimeb_participant_id_5f44d4e4_fk_markets_p FOREIGN KEY (participant_id) REFERENCES public.markets_participant(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_outsideaward
    ADD CONSTRAINT liquidation_outsidea_result_id_3f7ab321_fk_liquidati FOREIGN KEY (result_id) REFERENCES public.liquidation_outsideresult(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_outsideresult
    ADD CONSTRAINT liquidation_outsider_auction_id_edadc7c4_fk_auctions_ FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_outsideresult
    ADD CONSTRAINT liquidation_outsider_declaration_id_f2006898_fk_defaults_ FOREIGN KEY (declaration_id) REFERENCES public.defaults_declaration(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_parcel
    ADD CONSTRAINT liquidation_parcel_auction_id_2f2e6f59_fk_auctions_auction_id FOREIGN KEY (auction_id) REFERENCES public.auctions_auction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_parcel
    ADD CONSTRAINT liquidation_parcel_liquidation_id_e76c299f_fk_liquidati FOREIGN KEY (liquidation_id) REFERENCES public.liquidation_liquidation(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_parcel
    ADD CONSTRAINT liquidation_parcel_one_time_id_4b9219e5_fk_liquidati FOREIGN KEY (one_time_id) REFERENCES public.liquidation_onetimeauction(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_parcel
    ADD CONSTRAINT liquidation_parcel_own_sale_id_2e323479_fk_crr_batch_id FOREIGN KEY (own_sale_id) REFERENCES public.crr_batch(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_proceeds
    ADD CONSTRAINT liquidation_proceeds_liquidation_id_2d9b1bee_fk_liquidati FOREIGN KEY (liquidation_id) REFERENCES public.liquidation_liquidation(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.liquidation_repossession
    ADD CONSTRAINT liquidation_reposses_liquidation_id_fc7ee06c_fk_liquidati FOREIGN KEY (liquidation_id) REFERENCES public.liquidation_liquidation(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_counterparty
    ADD CONSTRAINT markets_counterparty_market_id_17b5f2a1_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_counterparty
    ADD CONSTRAINT markets_counterparty_merged_into_id_9a7ab017_fk_markets_c FOREIGN KEY (merged_into_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_holiday
    ADD CONSTRAINT markets_holiday_market_id_1febd50c_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_markettotal
    ADD CONSTRAINT markets_markettotal_market_id_032f86fd_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_participant
    ADD CONSTRAINT markets_participant_counter_party_id_bb672551_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_participant
    ADD CONSTRAINT markets_participant_market_id_a65ab587_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_settingchange
    ADD CONSTRAINT markets_settingchange_market_id_80f3ccbf_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_unsecuredlimit
    ADD CONSTRAINT markets_unsecuredlim_counter_party_id_97d3fa8c_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.markets_unsecuredlimit
    ADD CONSTRAINT markets_unsecuredlimit_market_id_2483ce2e_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.moving_expectedtotal
    ADD CONSTRAINT moving_expectedtotal_market_id_188f4fe0_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.moving_openingbalance
    ADD CONSTRAINT moving_openingbalance_market_id_a0fd2562_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.moving_openingbalance
    ADD CONSTRAINT moving_openingbalance_payment_id_ac5d3d62_fk_billing_payment_id FOREIGN KEY (payment_id) REFERENCES public.billing_payment(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_delivery
    ADD CONSTRAINT notices_delivery_event_id_85078cb9_fk_notices_event_id FOREIGN KEY (event_id) REFERENCES public.notices_event(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_delivery
    ADD CONSTRAINT notices_delivery_webhook_id_da398e73_fk_notices_webhook_id FOREIGN KEY (webhook_id) REFERENCES public.notices_webhook(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_event
    ADD CONSTRAINT notices_event_counter_party_id_f9f042e6_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_event
    ADD CONSTRAINT notices_event_market_id_8df6c35b_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_notice
    ADD CONSTRAINT notices_notice_counter_party_id_7ccaa693_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_notice
    ADD CONSTRAINT notices_notice_market_id_cac6faf9_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_subscription
    ADD CONSTRAINT notices_subscription_user_id_04db6f58_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.notices_webhook
    ADD CONSTRAINT notices_webhook_user_id_65bd189f_fk_auth_user_id FOREIGN KEY (user_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_backtest
    ADD CONSTRAINT risk_backtest_counter_party_id_a820ef42_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_backtest
    ADD CONSTRAINT risk_backtest_job_id_198f198a_fk_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs_job(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_backtest
    ADD CONSTRAINT risk_backtest_market_id_844ef1bc_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_backtest
    ADD CONSTRAINT risk_backtest_requested_by_id_0a38091d_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_backtestresult
    ADD CONSTRAINT risk_backtestresult_backtest_id_899d7b25_fk_risk_backtest_id FOREIGN KEY (backtest_id) REFERENCES public.risk_backtest(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_backtestresult
    ADD CONSTRAINT risk_backtestresult_counter_party_id_eff48015_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskresult
    ADD CONSTRAINT risk_riskresult_counter_party_id_d71edbbe_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskresult
    ADD CONSTRAINT risk_riskresult_run_id_7c0047f3_fk_risk_riskrun_id FOREIGN KEY (run_id) REFERENCES public.risk_riskrun(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskrun
    ADD CONSTRAINT risk_riskrun_counter_party_id_c89b1c9d_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskrun
    ADD CONSTRAINT risk_riskrun_job_id_6d457257_fk_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs_job(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskrun
    ADD CONSTRAINT risk_riskrun_market_id_2efb5ebf_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskrun
    ADD CONSTRAINT risk_riskrun_requested_by_id_7f846fd9_fk_auth_user_id FOREIGN KEY (requested_by_id) REFERENCES public.auth_user(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskwindow
    ADD CONSTRAINT risk_riskwindow_largest_id_4a1f9ab0_fk_markets_counterparty_id FOREIGN KEY (largest_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskwindow
    ADD CONSTRAINT risk_riskwindow_run_id_58c508f8_fk_risk_riskrun_id FOREIGN KEY (run_id) REFERENCES public.risk_riskrun(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.risk_riskwindow
    ADD CONSTRAINT risk_riskwindow_second_id_0bbbde51_fk_markets_counterparty_id FOREIGN KEY (second_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.screening_review
    ADD CONSTRAINT screening_review_counter_party_id_51b4f81c_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.screening_review
    ADD CONSTRAINT screening_review_market_id_02b7ca83_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.screening_usage
    ADD CONSTRAINT screening_usage_counter_party_id_9b4b3461_fk_markets_c FOREIGN KEY (counter_party_id) REFERENCES public.markets_counterparty(id) DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY public.screening_usage
    ADD CONSTRAINT screening_usage_market_id_bb33637b_fk_markets_market_id FOREIGN KEY (market_id) REFERENCES public.markets_market(id) DEFERRABLE INITIALLY DEFERRED;
